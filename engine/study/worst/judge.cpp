#include "study/worst/judge.hpp"

#include "base/parallel.hpp"
#include "model/limits.hpp"
#include "offline/solve.hpp"

namespace batchsim::worst {
namespace {

/// Solving a route takes about as long as so many runs.
constexpr Count runs_for_a_route = 16;

struct DeliveryTimes final : Observer {
  void departed(Wake /*wake*/, const Departure& departure) override {
    times.push_back(departure.delivery.time);
  }
  std::vector<Time> times;
};

/// Under priorities a point's count is a weight in orders of the lowest priority, and is made up of
/// the highest ones that fit. Under a card, its orders come in rows that a consignment can carry.
LaneDetails as_orders(std::vector<Release>& points, const ScenarioRules& rules) {
  std::vector<Priority> classes{usual_priority};
  for (const auto& word : rules.priority_words().all()) classes.push_back(word.second);
  std::ranges::sort(classes, std::greater<>());
  const Load unit = power_of_ten(limits::load_places);
  const Load heaviest = rules.heaviest_order("");
  if (heaviest < unit)
    refuse("the search makes orders of load 1, and no row of the rate card carries those");
  LaneDetails details;
  for (const auto [time, count] : points) {
    Count left = count * classes.back();
    for (const Priority priority : classes) {
      Count orders = left / priority;
      left -= orders * priority;
      for (; orders > 0; orders -= details.lots.back().count) {
        const auto row = static_cast<Count>(std::min<Load>(orders, heaviest / unit));
        details.lots.push_back({time, row, never, never, row * unit, priority});
      }
    }
  }
  if (rules.has(Feature::priorities)) points = rules.weigh("", details);
  return details;
}

}  // namespace

Instance instance_of(const Gaps& gaps, const ScenarioRules& rules) {
  std::vector<Release> points = gaps;
  points[0].time = Time{};
  for (std::size_t i = 1; i < points.size(); ++i) points[i].time += points[i - 1].time;
  Instance instance;
  std::vector<LaneDetails> extras;
  std::vector<std::vector<Release>> lanes(rules.has(Feature::routes) ? lanes_of_a_route : 1);
  for (const auto [time, count] : points)
    lanes[static_cast<std::size_t>(count - 1) % lanes.size()].push_back(
        {time, (count - 1) / std::ssize(lanes) + 1});
  for (std::size_t i = 0; i < lanes.size(); ++i) {
    if (lanes[i].empty()) continue;
    if (rules.has(bills)) extras.push_back(as_orders(lanes[i], rules));
    instance.lanes.emplace_back(
        std::move(lanes[i]),
        rules.has(Feature::routes) ? std::string(1, static_cast<char>('A' + i)) : "");
  }
  instance.named_lanes = rules.has(Feature::routes);
  instance.clock.origin =
      (rules.ready_after() + (rules.has(Feature::calendar) ? gaps[0].time : Time{})).ticks();
  rules.apply(instance, std::move(extras));
  rules.join_routes(instance);
  return instance;
}

Judge::Judge(const Study& study, const Cell& cell, Count first_replication, Count replications)
    : study_(study),
      cell_(cell),
      first_replication_(first_replication),
      replications_(cell.random() ? replications : 1) {}

double Judge::ratio(const Gaps& gaps) {
  const Instance instance = instance_of(gaps, *study_.rules);
  check_stop();
  Tally total;
  for (Count i = 0; i < replications_; ++i)
    total += run_cell(study_, cell_, instance, {first_replication_ + i}).tally;
  evaluations_ += replications_ + (study_.has(Feature::routes) ? runs_for_a_route : 0);
  on_runs();
  const Time break_even = study_.scale.break_even();
  const Tally optimum = solve(instance.lanes[0], break_even, 0).best;
  const Cost best = optimum.cost();
  cost_ = total.cost();
  deliveries_ = total.deliveries / replications_;
  optimal_deliveries_ = optimum.deliveries;
  const double ratio = to_double(cost_) / to_double(replications_ * best);
  if (ratio > worst_ratio_) {
    worst_ = gaps;
    worst_ratio_ = ratio;
  }
  return ratio;
}

std::vector<Time> Judge::deliveries_after(const Gaps& gaps) {
  const Instance instance = instance_of(gaps, *study_.rules);
  DeliveryTimes deliveries;
  run_cell(study_, cell_, instance, {first_replication_}, &deliveries);
  ++evaluations_;
  for (Time& time : deliveries.times) time -= instance.lanes[0].points().back().time;
  return deliveries.times;
}

}  // namespace batchsim::worst
