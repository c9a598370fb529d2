// The four laws of docs/reference/features.md, on seeded random orders, for every policy.

#include <doctest/doctest.h>

#include <batchsim/dispatcher.hpp>

#include "base/text.hpp"
#include "support/docks.hpp"
#include "support/trials.hpp"

namespace batchsim::test {
namespace {

using LiveOrders = std::vector<Dispatcher::Order>;

/// In eighths of a unit, by time. Lanes appear one after the other, and not in the order of their
/// names. The orders have whatever `keys` read of them.
LiveOrders draw_orders(std::uint64_t seed, const DockKeys& keys, Count size = 40) {
  Random random(seed);
  LiveOrders orders;
  double time = 0;
  for (Count i = 0; i < size; ++i) {
    time += static_cast<double>(random.between(0, 3) == 0 ? random.between(0, 40)
                                                          : random.between(0, 4)) /
            8;
    const char lane = std::string_view("BADC").at(
        static_cast<std::size_t>(random.between(0, std::min<Count>(3, i / 6))));
    Dispatcher::Order order{.time = time, .lane = {lane}, .count = random.between(1, 2)};
    if (keys.contains("orders.load_column")) order.load = random.between(1, 5);
    if (keys.contains("orders.due_column"))
      order.due = time + static_cast<double>(random.between(0, 40)) / 8;
    if (keys.contains("priority")) order.priority = random.between(0, 3) == 0 ? "express" : "1";
    orders.push_back(order);
  }
  return orders;
}

Query query_for(const std::string& policy, DockKeys keys, std::uint64_t seed) {
  keys["node_budget"] = {"0"};
  return {.settings = {.delivery_cost = 6, .lookahead = {seed % 3}, .policies = {policy}},
          .keys = std::move(keys),
          .jobs = 1};
}

Fields simulate(Query query, const LiveOrders& orders) {
  const bool has_loads = query.keys.erase("orders.load_column") > 0;
  const bool has_dues = query.keys.erase("orders.due_column") > 0;
  auto& listed = query.settings.orders;
  for (const Dispatcher::Order& order : orders) {
    listed.times.emplace_back(order.time.number());
    listed.lanes.push_back(order.lane);
    listed.counts.emplace_back(order.count);
    if (has_loads) listed.loads.push_back(*order.load);
    if (order.priority) listed.priorities.push_back(*order.priority);
    if (has_dues) listed.due.emplace_back(order.due->number());
  }
  return std::move(perform(Command::run, query).rows()[0]);
}

struct Lived {
  Dispatcher::Departures departures;
  double cost = 0;
};

/// Adds each order as late as the lookahead allows.
Lived live_through(Query query, const LiveOrders& orders, std::uint64_t seed) {
  query.keys.erase("node_budget");
  Dispatcher dock(query);
  Lived lived;
  const auto note = [&](const Dispatcher::Departures& more) {
    lived.departures.insert(lived.departures.end(), more.begin(), more.end());
  };
  for (const Dispatcher::Order& order : orders) {
    note(dock.advance(order.time.number() - static_cast<double>(seed % 3) - 0.0625));
    dock.add(order);
  }
  note(dock.close());
  lived.cost = dock.cost();
  return lived;
}

bool plans_with_the_rules(const std::string& policy) {
  return policy == "horizon" || policy == "guarded" || policy == "assured" ||
         policy == "adaptive" || policy == "planned";
}

}  // namespace

TEST_CASE("law 1: until a rule binds, a policy leaves when it would without the rule") {
  std::uint64_t seed = 0;
  int compared = 0;
  for (const std::string& policy : online_policies()) {
    if (plans_with_the_rules(policy) || policy == "cutoff") continue;
    for (const DockKeys& rule :
         {DockKeys{{"rules.capacity", {"9"}}}, DockKeys{{"rules.max_wait", {"5"}}}}) {
      ++seed;
      INFO(policy, " with ", rule.begin()->first, " and seed ", seed);
      LiveOrders orders = draw_orders(seed, rule);
      for (Dispatcher::Order& order : orders) order.lane = "A";
      const auto free = live_through(query_for(policy, {}, seed), orders, seed).departures;
      const auto ruled = live_through(query_for(policy, rule, seed), orders, seed).departures;
      for (std::size_t i = 0; i < free.size() && ruled[i].reason == free[i].reason; ++i, ++compared)
        REQUIRE(ruled[i].time.number() == free[i].time.number());
    }
  }
  CHECK(compared > 200);
}

TEST_CASE("law 1: a proof for the plain model gives no guarantee under a rule") {
  for (const char* policy : {"ab", "certified", "reserve", "relay", "lottery"}) {
    INFO(policy);
    const Query plain = query_for(policy, {}, 1);
    CHECK(Dispatcher({.settings = plain.settings}).guarantee());
    CHECK_FALSE(
        Dispatcher({.settings = plain.settings, .keys = {{"rules.max_wait", {"3"}}}}).guarantee());
  }
}

TEST_CASE("law 2: a rule that never binds changes nothing") {
  const std::vector<DockKeys> idle_rules{
      {{"rules.max_wait", {"100000"}}},
      {{"rules.capacity", {"100000"}}},
      {{"rules.open", {"0-5"}}, {"rules.period", {"5"}}},
      {{"fleet", {"50"}}, {"round_trip", {"2"}}},
      {{"fleet", {"50"}}, {"round_trip", {"2"}}, {"hire_cost", {"9"}}},
      {{"rules.max_wait", {"100000"}}, {"late_fine", {"40"}}, {"late_cost", {"1"}}},
      {{"tariff", {SOURCE_DIR "/tests/tools/files/flat-card.csv"}}}};
  std::uint64_t seed = 0;
  for (const std::string& policy : online_policies()) {
    for (int turn = 0; turn < (plans_with_the_rules(policy) ? 6 : 3); ++turn) {
      const LiveOrders orders = draw_orders(++seed, {}, 80);
      const double plain = simulate(query_for(policy, {}, seed), orders).number("cost");
      for (const DockKeys& rule : idle_rules) {
        INFO(policy, " with ", rule.begin()->first, " and seed ", seed);
        CHECK(simulate(query_for(policy, rule, seed), orders).number("cost") ==
              doctest::Approx(plain).epsilon(plans_with_the_rules(policy) ? 0.01 : 1e-12));
      }
    }
  }
}

TEST_CASE("law 3: no fine is paid that a free vehicle would have saved") {
  std::uint64_t seed = 0;
  for (DockKeys keys : docks_with_each_feature()) {
    // Closed hours can make an order late from its start.
    if (keys.contains("rules.open") || keys.contains("late_fine")) continue;
    if (keys.contains("fleet")) keys["fleet"] = {"100"};
    keys["rules.max_wait"] = {"1"};
    keys["late_fine"] = {"40"};
    for (const std::string& policy : online_policies()) {
      ++seed;
      INFO(policy, " with seed ", seed);
      REQUIRE(simulate(query_for(policy, keys, seed), draw_orders(seed, keys, 20))
                  .number("cost_of_fines") == 0);
    }
  }
}

TEST_CASE("law 3: late orders run up no more than the price of their delivery") {
  const DockKeys keys{{"rules.max_wait", {"0.25"}}, {"late_cost", {"20"}}};
  std::uint64_t seed = 0;
  for (const std::string& policy : online_policies()) {
    ++seed;
    INFO(policy, " with seed ", seed);
    const Fields row = simulate(query_for(policy, keys, seed), draw_orders(seed, keys));
    CHECK(row.number("cost_of_fines") <= row.number("cost_of_deliveries") * (1 + 1e-6));
  }
}

TEST_CASE("law 4: a dispatcher costs what a run does") {
  std::uint64_t seed = 0;
  for (const DockKeys& keys : docks_with_each_feature()) {
    for (const std::string& policy : online_policies()) {
      // It sets no alarm, so its last orders leave at `close`. A run knows of the end sooner.
      if (policy.starts_with("quantity")) continue;
      for (int turn = 0; turn < (policy == "adaptive" ? 12 : 3); ++turn) {
        ++seed;
        INFO(policy, " with seed ", seed);
        const Query query = query_for(policy, keys, seed);
        const LiveOrders orders = draw_orders(seed, keys, 30);
        const Lived lived = live_through(query, orders, seed);
        const Fields row = simulate(query, orders);
        CHECK(lived.cost == doctest::Approx(row.number("cost")).epsilon(1e-9));
        double paid = 0;
        for (const Dispatcher::Departure& departure : lived.departures) paid += departure.price;
        const double trips = keys.contains("trip_cost") ? row.number("cost_of_trips") : 0;
        CHECK(paid == doctest::Approx(row.number("cost_of_deliveries") + trips).epsilon(1e-9));
      }
    }
  }
}

}  // namespace batchsim::test
