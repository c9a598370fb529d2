// Seeded random calls of a dispatcher, for every policy and feature. Lanes appear midway. Under
// the sanitizers, these find any view that outlives what it points into.

#include <doctest/doctest.h>

#include <batchsim/dispatcher.hpp>
#include <batchsim/route.hpp>

#include "base/text.hpp"
#include "support/docks.hpp"
#include "support/trials.hpp"

namespace batchsim::test {
namespace {

struct Shift {
  std::string departures;
  Count open = 0;
  double cost = 0;
};

/// The same seed makes the same calls.
Shift work_a_shift(const Query& query, std::uint64_t seed) {
  Random random(seed);
  const auto eighths = [&](Count low, Count high) {
    return static_cast<double>(random.between(low, high)) / 8;
  };
  Dispatcher dock(query);
  Shift shift;
  const auto note = [&](const Dispatcher::Departures& departures) {
    for (const auto& each : departures) {
      shift.departures += fmt::format("{} {} {};", each.time.number(), each.lane, each.orders);
      shift.open -= each.orders;
    }
  };
  double now = 0;
  for (Count id = 0; id < 24; ++id) {
    if (random.between(0, 3) > 0) note(dock.advance(now += eighths(0, 12)));
    const auto lane = static_cast<char>('A' + random.between(0, id / 3));
    Dispatcher::Order order{now + eighths(-4, 16), id, {lane}, random.between(1, 2)};
    if (query.keys.contains("orders.load_column")) order.load = random.between(1, 5);
    if (query.keys.contains("orders.due_column")) order.due = order.time.number() + eighths(0, 40);
    if (query.keys.contains("priority") && random.between(0, 3) == 0) order.priority = "express";
    dock.add(order);
    shift.open += order.count;
    const Count more = random.between(0, 19);
    if (more == 0) note(dock.deliver(order.lane));
    if (more == 1) dock = Dispatcher::restore(dock.saved());
    if (more == 2) dock.next_time();
    if (more != 3) continue;
    dock.cancel(id);
    shift.open -= order.count;
  }
  note(dock.close());
  shift.cost = dock.cost();
  return shift;
}

/// Sends each order at once, and checks what it is shown of the lanes that have none.
struct LooksAtEveryLane final : RoutePolicy {
  explicit LooksAtEveryLane(const Setup& /*setup*/) {}

  RouteDecision decide_trip(const RouteView& view) override {
    for (std::size_t lane = 0; lane < view.lanes.size(); ++lane) {
      const View own = view.lane_view(lane);
      CHECK(own.known.size() >= own.released);
    }
    return RouteDecision::serve({view.pending.begin(), view.pending.end()}, "at once");
  }
};

}  // namespace

TEST_CASE("a policy that takes over a route is shown the past of a quiet lane") {
  const PolicyType type{
      .name = "looks", .rule = "", .make = make<LooksAtEveryLane>, .for_routes = true};
  Dispatcher dock({.settings = {.delivery_cost = 3, .policies = {"looks"}},
                   .keys = {{"trip_cost", {"2"}}},
                   .own_policies = {{type}}});
  dock.add({.time = 1, .lane = "quiet"});
  dock.advance(2);
  dock.add({.time = 3, .id = 7, .lane = "busy"});
  dock.add({.time = 4, .lane = "busy"});
  dock.cancel(7);  // A fresh policy takes over.
  dock.close();
  CHECK(dock.cost() == 2 * (2 + 3));
}

TEST_CASE("a lane that appears midway costs what it does in a run") {
  for (const DockKeys& keys :
       {DockKeys{{"fleet", {"2"}}, {"round_trip", {"2"}}}, DockKeys{{"trip_cost", {"2"}}}}) {
    Query query{.settings = {.delivery_cost = 3, .lookahead = {1}, .policies = {"adaptive"}},
                .keys = keys};
    Dispatcher dock(query);
    dock.add({.time = 1.25, .lane = "A"});
    dock.advance(2.375);
    dock.add({.time = 3.5, .lane = "B"});
    dock.close();
    query.settings.orders.times = {1.25, 3.5};
    query.settings.orders.lanes = {"A", "B"};
    CHECK(dock.cost() == doctest::Approx(perform(Command::run, query).rows()[0].number("cost")));
  }
}

TEST_CASE("the same random calls give the same departures and lose no order") {
  std::uint64_t seed = 0;
  for (const DockKeys& keys : docks_with_each_feature()) {
    for (const std::string& policy : online_policies()) {
      for (int turn = 0; turn < (policy == "adaptive" ? 6 : 1); ++turn) {
        ++seed;
        INFO(policy, " with seed ", seed);
        const Query query{
            .settings = {.delivery_cost = 3, .lookahead = {seed % 3}, .policies = {policy}},
            .keys = keys,
            .jobs = 1};
        const Shift first = work_a_shift(query, seed);
        const Shift second = work_a_shift(query, seed);
        REQUIRE(first.open == 0);
        REQUIRE(first.departures == second.departures);
        REQUIRE(first.cost == second.cost);
      }
    }
  }
}

}  // namespace batchsim::test
