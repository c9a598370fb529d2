#include <algorithm>
#include <deque>

#include "study/results.hpp"
#include "support/ruled_cases.hpp"

namespace batchsim::test {
namespace {

/// Follows a run with a queue of its own, and checks each view and each departure against that.
class Inspector final : public Observer {
 public:
  Inspector(const RuledCase& drawn, Time origin, Time lookahead)
      : case_(drawn), origin_(origin), lookahead_(lookahead) {
    for (const RuledCase::Item& item : drawn.pieces()) queue_.push_back(item);
  }

  void decided(std::size_t /*stop*/, Wake /*wake*/, const View& view, const Decision& /*decision*/,
               const Policy& /*policy*/) override {
    Count orders = 0;
    Count load = 0;
    Cost delay;
    for (const RuledCase::Item& item : queue_) {
      const Time wait = view.now + origin_ - at(static_cast<double>(item.time));
      if (wait < Time{}) break;
      orders += item.count;
      load += item.load;
      delay += item.count * wait;
    }
    REQUIRE((view.pending_orders == orders && view.pending_delay == delay));
    for (const Release point : view.pending()) orders -= point.count;
    REQUIRE(orders == 0);
    REQUIRE((view.open_lots.empty() || view.open_lots.back().release <= view.now + lookahead_));
    if (case_.capacity > 0 && case_.is_open(view.now + origin_)) REQUIRE(load < case_.capacity);
  }

  void departed(Wake /*wake*/, const Departure& departure) override {
    const Time now = departure.delivery.time + origin_;
    REQUIRE(case_.is_open(now));
    Count load = 0;
    Count left = departure.delivery.orders;
    for (; left > 0; queue_.pop_front()) {
      const RuledCase::Item& item = queue_.at(0);
      const Time release = at(static_cast<double>(item.time));
      REQUIRE(release <= now);
      if (const auto latest = case_.latest(item)) REQUIRE(now <= at(static_cast<double>(*latest)));
      cost_ += item.count * (now - release);
      const Count due =
          std::min(item.due.value_or(1'000'000), item.time + case_.max_wait.value_or(1'000'000));
      late_ += now > at(static_cast<double>(due)) ? item.count : 0;
      left -= item.count;
      load += item.load;
    }
    REQUIRE(left == 0);
    REQUIRE((case_.capacity == 0 || load <= departure.delivery.vehicles * case_.capacity));
    cost_ += departure.delivery.vehicles * break_even;
  }

  Count late() const { return late_; }

  Cost final_cost() const {
    REQUIRE(queue_.empty());
    return cost_;
  }

 private:
  const RuledCase& case_;
  Time origin_;
  Time lookahead_;
  std::deque<RuledCase::Item> queue_;
  Cost cost_;
  Count late_ = 0;
};

Study study_under_rules(const RuledCase& drawn, const Orders& orders, Random& random) {
  Scenario scenario = drawn.scenario();
  std::vector<std::string> names = online_policies();
  names.insert(names.end(), {"follow", "pdla:step=1", "im:step=1"});
  scenario.policies = entries_of(names, "");
  scenario.lookahead = {{std::to_string(random.between(0, 1) * random.between(0, 12)), ""}};
  scenario.window = random.between(0, 4) == 0 ? WindowModel::next : WindowModel::full;
  scenario.forecast_noise = {{random.between(0, 1) == 0 ? "0" : "0.5", ""}};
  scenario.replications = 1;
  return plan_study(scenario, orders.rules(), catalog());
}

/// `timeout` under rules, as docs/reference/dock.md tells it, one whole unit of time after another.
Count cost_by_the_manual(const RuledCase& drawn, Count wait, Count quantity) {
  const std::vector<RuledCase::Item> all = drawn.pieces();
  std::deque<RuledCase::Item> queue;
  Count cost = 0;
  bool booked = false;
  const auto total = [&](auto member) {
    Count sum = 0;
    for (const RuledCase::Item& item : queue) sum += item.*member;
    return sum;
  };
  const auto send = [&](Count now, Count most) {
    Count load = 0;
    do {
      load += queue.front().load;
      cost += queue.front().count * (now - queue.front().time);
      queue.pop_front();
    } while (!queue.empty() && load + queue.front().load <= most);
    cost += 10 * std::max<Count>(1, (load + most - 1) / most);
  };
  auto next = all.begin();
  for (Count now = 0; next != all.end() || !queue.empty(); ++now) {
    for (; next != all.end() && next->time == now; ++next) queue.push_back(*next);
    const bool open = drawn.next_open(now) == now;
    while (open && drawn.capacity > 0 && total(&RuledCase::Item::load) >= drawn.capacity)
      send(now, drawn.capacity);
    booked = !queue.empty() && (booked || now >= queue.front().time + wait ||
                                total(&RuledCase::Item::count) >= quantity);
    const bool due = std::ranges::any_of(
        queue, [&](const RuledCase::Item& item) { return drawn.latest(item) == now; });
    if (open && (booked || due)) send(now, 1'000'000);
    booked = booked && !open;
  }
  return cost;
}

}  // namespace

TEST_CASE("under rules a policy costs what a slow reading of the manual gives") {
  Random random(3);
  for (int i = 0; i < 3000; ++i) {
    const RuledCase drawn = RuledCase::draw(random, random.between(1, 30));
    const Count wait = random.between(0, 15);
    const Count quantity = random.between(1, 9);
    const Lane lane = Orders(drawn.scenario()).instance(0)->lanes[0];
    REQUIRE_MESSAGE(run(fmt::format("timeout:wait={},q={}", wait, quantity), lane).cost() ==
                        static_cast<double>(cost_by_the_manual(drawn, wait, quantity)),
                    i);
  }
}

TEST_CASE("the ledger measures a late or forbidden departure whoever makes it") {
  const DispatchRules rules{.capacity = 2, .max_wait = at(3)};
  const Points aboard{{at(0), 2}, {at(1)}, {at(2)}};
  Ledger ledger;
  ledger.add_lane({{}, {}, rules}, 1 * break_even);
  Departure departure{{at(4), 4, {}}, 4, Cause::decision, aboard};
  ledger.enter(departure, at(0), [](const Departure&) {});
  CHECK(ledger.outcome().late == 2);
  CHECK(ledger.outcome().overloaded == 1);
}

TEST_CASE("nothing leaves closed or overloaded or avoidably late and every order leaves once") {
  Random random(1);
  for (int i = 0; i < 400; ++i) {
    const RuledCase drawn = RuledCase::draw(random, random.between(1, 50));
    const Orders orders(drawn.scenario());
    const auto instance = orders.instance(0);
    const Study study = study_under_rules(drawn, orders, random);
    for (const Cell& cell : cells_of(study)) {
      INFO(i, " ", cell.policy->label);
      Inspector inspector(drawn, at(static_cast<double>(drawn.items[0].time)), cell.lookahead);
      run_cell(study, cell, *instance, {}, &inspector);
      const Outcome unwatched = run_cell(study, cell, *instance, {});
      REQUIRE(unwatched.tally.cost() == inspector.final_cost());
      REQUIRE(unwatched.late == inspector.late());
      REQUIRE(unwatched.left_closed + unwatched.overloaded == 0);
    }
  }
}

TEST_CASE("under any rules no result is below the optimum or above a guarantee that it shows") {
  Random random(2);
  int shown = 0;
  for (int i = 0; i < 3000; ++i) {
    const RuledCase drawn =
        i % 2 == 1 ? RuledCase::draw_at_edges(random)
                   : RuledCase::draw(random, random.between(1, i % 10 == 0 ? 150 : 14));
    const Orders orders(drawn.scenario());
    const Study study = study_under_rules(drawn, orders, random);
    const std::vector<Row> rows = summarize(study, Runs(study, source_of(orders), {}));
    const auto row_of = [&](const char* name) {
      return *std::ranges::find(rows, name, [](const Row& row) { return row.cell.policy->label; });
    };
    for (const Row& row : rows) {
      INFO(i, " ", row.cell.policy->label);
      REQUIRE(row.ratio >= 1);
      if (row.guarantee && !row.cell.random()) REQUIRE(row.ratio <= *row.guarantee);
    }
    if (const auto ratio = row_of("guarded").guarantee) {
      REQUIRE(row_of("adaptive").cost <= *ratio * rows[0].optimum + 2 * 10 + 1e-5);
      ++shown;
    }
  }
  CHECK(shown > 2000);
}

}  // namespace batchsim::test
