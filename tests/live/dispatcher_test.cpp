// The dispatcher against simulations of the same orders, and against an untidy life.

#include <batchsim/dispatcher.hpp>
#include <numeric>

#include "base/text.hpp"
#include "scenario/orders.hpp"
#include "scenario/settings.hpp"
#include "support/ruled_cases.hpp"

namespace batchsim::test {
namespace {

/// A time, and the orders that left then.
using Timetable = std::map<double, Count>;

Query query_for(const Scenario& scenario, const std::string& policy, Count lookahead) {
  Query query{.settings = {.lookahead = {lookahead}, .policies = {policy}}};
  for (const auto& [key, values] : scenario.written) {
    for (const Entry& value : values) query.keys[key].push_back(value.text);
  }
  if (scenario.has_due_dates()) query.settings.orders.due_column = {"due"};
  return query;
}

Dispatcher::Order order_for(const RuledCase& drawn, std::size_t i) {
  const RuledCase::Item& item = drawn.items[i];
  Dispatcher::Order order{.time = item.time, .id = static_cast<Count>(i), .count = item.count};
  if (drawn.loads) order.load = item.load;
  if (drawn.dues && item.due) order.due = *item.due;
  return order;
}

struct Porter final : Observer {
  explicit Porter(double origin) : first(origin) {}
  void departed(Wake /*wake*/, const Departure& departure) override {
    left[first + in_units(1 * departure.delivery.time)] += departure.delivery.orders;
  }
  double first;
  Timetable left;
};

void check_same_times(const Timetable& live, const Timetable& simulated) {
  REQUIRE(live.size() == simulated.size());
  for (auto a = live.begin(), b = simulated.begin(); a != live.end(); ++a, ++b) {
    REQUIRE(a->first == doctest::Approx(b->first).epsilon(1e-12));
    REQUIRE(a->second == b->second);
  }
}

}  // namespace

TEST_CASE("a dispatcher equals the simulation however it is advanced, copied and saved") {
  Random random(1);
  for (int i = 0; i < 60; ++i) {
    RuledCase drawn = RuledCase::draw(random, 25);
    if (i % 3 == 0) drawn = {drawn.items, {}, 0, std::nullopt};
    const Count lookahead = random.between(0, 1) * random.between(0, 12);
    Scenario scenario = drawn.scenario();
    if (i % 5 == 0) apply_setting(scenario, "window", {{"next", ""}}, "");
    const Orders orders(scenario);
    for (const std::string& name : online_policies()) {
      if (name == "actual") continue;
      INFO(i, " ", name);
      Study study = study_of(name, at(static_cast<double>(lookahead)), scenario.window);
      study.rules = orders.rules();
      Porter simulated(static_cast<double>(drawn.items[0].time));
      const Outcome outcome =
          run_cell(study, cells_of(study)[0], *orders.instance(0), {}, &simulated);

      Dispatcher dock(query_for(scenario, name, lookahead));
      Timetable live;
      const auto note = [&](const Dispatcher::Departures& all) {
        for (const auto& each : all) live[each.time.number()] += each.orders;
      };
      double now = -100;
      for (std::size_t k = 0; k < drawn.items.size(); ++k) {
        const double latest = static_cast<double>(drawn.items[k].time - lookahead) - 0.001;
        while (now < latest && random.between(0, 2) > 0) {
          const auto next = dock.next_time();
          now = std::min(latest, next && random.between(0, 1) > 0 ? next->number()
                                                                  : now + 60 * random.uniform());
          note(dock.advance(now));
        }
        dock.add(order_for(drawn, k));
        if (random.between(0, 9) == 0) dock = Dispatcher(dock);
        if (random.between(0, 9) == 0) dock = Dispatcher::restore(dock.saved());
      }
      note(dock.close());
      check_same_times(live, simulated.left);
      REQUIRE(dock.cost() == doctest::Approx(in_units(outcome.tally.cost())).epsilon(1e-12));
      REQUIRE(dock.surprises() == 0);
    }
  }
}

TEST_CASE("no surprise loses an order, breaks a rule or upsets the books") {
  Random random(2);
  for (int i = 0; i < 60; ++i) {
    RuledCase drawn = RuledCase::draw(random, 25);
    if (i % 3 == 0) drawn = {drawn.items, {}, 0, std::nullopt};
    for (const std::string& name : online_policies()) {
      if (name == "actual") continue;
      INFO(i, " ", name);
      Dispatcher dock(
          query_for(drawn.scenario(), name, random.between(0, 1) * random.between(0, 12)));
      std::map<Count, Count> open;  // By id.
      double now = 0;
      double cost = 0;
      const auto note = [&](const Dispatcher::Departures& all, bool overruled = false) {
        for (const auto& each : all) {
          const double time = each.time.number();
          REQUIRE(time >= now);
          REQUIRE((overruled || drawn.is_open(at(time))));
          REQUIRE((drawn.capacity == 0 ||
                   each.load <= static_cast<double>(drawn.capacity * each.vehicles)));
          cost += 10 * static_cast<double>(each.vehicles);
          Count room = each.orders;
          for (const Dispatcher::Id& id : each.ids) {
            const Count number = std::get<Count>(id);
            const Count part = std::min(room, open.at(number));
            const double wait =
                time - static_cast<double>(drawn.items[static_cast<std::size_t>(number)].time);
            REQUIRE(wait >= 0);
            cost += static_cast<double>(part) * wait;
            room -= part;
            if ((open[number] -= part) == 0) open.erase(number);
          }
          REQUIRE(room == 0);
        }
      };
      std::vector<std::size_t> turns(drawn.items.size());
      std::iota(turns.begin(), turns.end(), 0);
      for (std::size_t k = 1; k < turns.size(); ++k)
        std::swap(turns[k], turns[k - static_cast<std::size_t>(random.between(
                                          0, std::min<Count>(3, static_cast<Count>(k))))]);
      note(dock.advance(now));
      for (const std::size_t k : turns) {
        const double next =
            std::max(now, static_cast<double>(drawn.items[k].time + random.between(-3, 2)));
        note(dock.advance(next));
        now = next;
        dock.add(order_for(drawn, k));
        open[static_cast<Count>(k)] = drawn.items[k].count;
        if (random.between(0, 7) == 0) note(dock.deliver(), true);
        if (random.between(0, 7) == 0 && !open.empty()) {
          const auto [id, count] = *open.begin();
          dock.cancel(id);
          cost +=
              static_cast<double>(count) *
              std::max(0.0,
                       now - static_cast<double>(drawn.items[static_cast<std::size_t>(id)].time));
          open.erase(id);
        }
        if (const auto soon = dock.next_time()) REQUIRE(soon->number() >= now);
      }
      Dispatcher copy = Dispatcher::restore(dock.saved());
      // A policy with a bound on its ratio never waits for ever, whatever it has taken over.
      if (is_one_of(name, "balance cutoff reserve certified guarded assured ab adaptive"))
        REQUIRE((Dispatcher(dock).advance(1e5).size() == Dispatcher(dock).close().size()));
      note(dock.close());
      copy.close();
      REQUIRE(open.empty());
      REQUIRE(dock.cost() == doctest::Approx(cost).epsilon(1e-9));
      REQUIRE(copy.saved() == dock.saved());
    }
  }
}

}  // namespace batchsim::test
