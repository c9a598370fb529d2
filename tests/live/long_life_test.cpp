// A dispatcher over many orders: through its checkpoints, and with orders that come late.

#include <doctest/doctest.h>

#include <batchsim/dispatcher.hpp>

#include "base/text.hpp"
#include "support/trials.hpp"

namespace batchsim::test {
namespace {

using Keys = std::map<std::string, std::vector<std::string>>;

/// Poisson orders at rate 1, to a thousandth, with a lane and a count each.
struct Stream {
  Stream(std::size_t size, Count lanes, Count most) {
    Random random(size);
    double time = 0;
    for (Count id = 0; orders.size() < size; ++id) {
      time -= std::log(1 - random.uniform());
      orders.push_back({std::round(1000 * time) / 1000, id,
                        std::to_string(random.between(1, lanes)), random.between(1, most)});
    }
  }

  double cost_of_a_run(Query query) const {
    for (const Dispatcher::Order& order : orders) {
      query.settings.orders.times.emplace_back(order.time.number());
      query.settings.orders.lanes.push_back(order.lane);
      query.settings.orders.counts.emplace_back(order.count);
      if (query.keys.contains("priority")) query.settings.orders.priorities.emplace_back(1);
    }
    query.settings.node_budget = 0;
    return perform(Command::run, query).rows()[0].number("cost");
  }

  /// Each order is told so long before its release; or after it, if `notice` is negative.
  Dispatcher told(const Query& query, double notice) const {
    Dispatcher dock(query);
    for (const Dispatcher::Order& order : orders) {
      dock.advance(order.time.number() - notice);
      dock.add(order);
    }
    return dock;
  }

  double cost_if_told(const Query& query, double notice) const {
    Dispatcher dock = told(query, notice);
    dock.close();
    return dock.cost();
  }

  std::vector<Dispatcher::Order> orders;
};

Query query_of(const std::string& policy, double lookahead, Keys keys = {}) {
  return {.settings = {.delivery_cost = 10, .lookahead = {lookahead}, .policies = {policy}},
          .keys = std::move(keys),
          .jobs = 1};
}

const std::array<Keys, 5> docks{{
    {},
    {{"rules.capacity", {"5"}}, {"window", {"next"}}},
    {{"rules.open", {"0-9"}},
     {"rules.period", {"24"}},
     {"rules.max_wait", {"20"}},
     {"rules.capacity", {"9"}}},
    {{"priority", {"express=5"}}, {"rules.capacity", {"6"}}},
    {{"trip_cost", {"15"}}, {"rules.max_wait", {"12"}}},
}};

std::string text_of(const Dispatcher::Departures& departures) {
  std::string text;
  for (const auto& each : departures)
    text +=
        fmt::format("{} {} {} {};", each.time.number(), each.lane, each.orders, each.ids.size());
  return text;
}

}  // namespace

TEST_CASE("a named policy costs what it does in a run however many checkpoints pass") {
  const Stream stream(1500, 2, 3);
  for (const Keys& keys : docks) {
    for (const char* policy :
         {"immediate", "balance", "cutoff", "alg0", "alg1", "alg2:blind=ship", "timeout:wait=3",
          "periodic:every=4", "quantity:q=7", "canorder:join=0.5", "timeout", "guarded"}) {
      INFO((&keys - docks.data()), " ", std::string(policy));
      const Query query = query_of(policy, 3, keys);
      CHECK(stream.cost_if_told(query, 3.0005) ==
            doctest::Approx(stream.cost_of_a_run(query)).epsilon(1e-12));
    }
  }
}

TEST_CASE("the saved file stops growing") {
  for (const auto& [policy, orders, notice] : {std::tuple("balance", 2000U, 0.0005),
                                               {"adaptive", 20'000U, -0.0005},
                                               {"guarded", 2000U, -0.0005}}) {
    const std::string name = policy;
    INFO(name);
    const auto size = [query = query_of(policy, 0), ahead = notice](std::size_t count) {
      return Stream(count, 1, 1).told(query, ahead).saved().size();
    };
    // One that keeps every order takes over 50 bytes for each.
    CHECK(size(std::size_t{10} * orders) < std::size_t{50} * orders);
  }
}

TEST_CASE("orders that are told a moment late cost hardly more") {
  const Stream stream(3000, 1, 1);
  for (const std::string& policy : online_policies()) {
    // The departures of `periodic` move so far with its estimate that luck decides its cost.
    if (policy == "actual" || policy == "periodic") continue;
    for (const Keys& keys : {docks[0], docks[2], docks[4]}) {
      INFO(std::string(policy), " ", keys.size());
      const Query query = query_of(policy, 0, keys);
      CHECK(stream.cost_if_told(query, -0.0005) < 1.02 * stream.cost_of_a_run(query));
    }
  }
}

TEST_CASE("a lookahead that the orders do not allow shrinks to their notice") {
  const Stream stream(3000, 1, 1);
  for (const char* policy : {"adaptive", "guarded", "alg2"}) {
    for (const double notice : {0.0, 2.0}) {
      INFO(std::string(policy), " ", notice);
      CHECK(stream.cost_if_told(query_of(policy, 8), notice + 0.0005) <
            1.02 * stream.cost_of_a_run(query_of(policy, notice)));
    }
  }
}

TEST_CASE("a copy goes on as the original does on the untidiest days") {
  Random random(3);
  const Stream stream(700, 3, 3);
  for (const Keys& keys : docks) {
    for (const std::string& policy : online_policies()) {
      if (policy == "actual") continue;
      INFO((&keys - docks.data()), " ", std::string(policy));
      Dispatcher dock(query_of(policy, static_cast<double>(4 * random.between(0, 1)), keys));
      Dispatcher copy = dock;
      double now = 0;
      Count open = 0;
      const auto both = [&](auto call) {
        const Dispatcher::Departures departures = call(dock);
        REQUIRE(text_of(call(copy)) == text_of(departures));
        for (const auto& each : departures) open -= each.orders;
      };
      for (Dispatcher::Order order : stream.orders) {
        now = std::max(now, order.time.number() - 2);
        if (random.between(0, 2) > 0) both([&](Dispatcher& one) { return one.advance(now); });
        order.time = std::round(now) + static_cast<double>(random.between(-4, 6));
        if (keys.contains("priority") && random.between(0, 9) == 0)
          order.priority = static_cast<double>(random.between(1, 8)) / 4;
        dock.add(order);
        copy.add(order);
        open += order.count;
        if (random.between(0, 29) == 0)
          both([&](Dispatcher& one) { return one.deliver(order.lane); });
        if (const auto orders = dock.open_orders(); random.between(0, 19) == 0 && !orders.empty()) {
          dock.cancel(orders[0].id);
          copy.cancel(orders[0].id);
          open -= orders[0].count;
        }
        if (random.between(0, 19) == 0) copy.next_time();
        if (random.between(0, 99) == 0) copy = Dispatcher::restore(copy.saved());
      }
      both([](Dispatcher& one) { return one.close(); });
      CHECK(open == 0);
      CHECK(copy.saved() == dock.saved());
      CHECK(Dispatcher::restore(dock.saved()).cost() == dock.cost());
    }
  }
}

}  // namespace batchsim::test
