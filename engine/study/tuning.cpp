#include "study/tuning.hpp"

#include <algorithm>
#include <cmath>

#include "base/parallel.hpp"
#include "model/calendar.hpp"
#include "offline/replay.hpp"
#include "offline/solve.hpp"
#include "simulation/lane_loop.hpp"

namespace batchsim {
namespace {

class Timetable : public Policy {
 public:
  explicit Timetable(const DockCalendar& times) : times_({.calendar = &times}) {}

  Decision decide(const View& view) override {
    const Time due = times_.next(view.now);
    return due == view.now ? Decision::deliver("a departure is due")
                           : Decision::wait_until(due, "the next departure is later");
  }

 private:
  OpeningHours times_;
};

/// Ships once an order has waited so long, or once so many are pending.
class WaitOrLoad : public Policy {
 public:
  WaitOrLoad(Time wait, std::optional<Count> orders) : wait_(wait), orders_(orders) {}

  Decision decide(const View& view) override {
    if (orders_ && view.real_pending_orders() >= *orders_)
      return Decision::deliver("the load is full");
    const Time due = view.pending().front().time + wait_;
    return view.now >= due ? Decision::deliver("the oldest order has waited long enough")
                           : Decision::wait_until(due, "the oldest order can still wait");
  }

 private:
  Time wait_;
  std::optional<Count> orders_;
};

/// On a route, a trip serves every lane that has orders.
class RoundTrip final : public RoutePolicy {
 public:
  RoundTrip(const DockCalendar* times, Time wait, std::optional<Count> orders)
      : times_({.calendar = times}), wait_(wait), orders_(orders) {}

  RouteDecision decide_trip(const RouteView& view) override {
    Time oldest = never;
    Count orders = 0;
    for (const std::size_t lane : view.pending) {
      oldest = std::min(oldest, view.lanes[lane].oldest);
      orders += view.lanes[lane].real_pending_orders;
    }
    const Time due = times_.next(std::max(view.now, oldest + wait_));
    if (due > view.now && !view.trip_leaves && orders < orders_.value_or(orders + 1))
      return RouteDecision::wait_until(due, "the next trip is later");
    return RouteDecision::serve({view.pending.begin(), view.pending.end()}, "a trip is due");
  }

 private:
  OpeningHours times_;
  Time wait_;
  std::optional<Count> orders_;
};

class Tuner {
 public:
  Tuner(const Instance& instance, const Scale& scale) : instance_(instance), scale_(scale) {}

  TunedLane tune(const Lane& lane, Time split) const {
    const Lane first = lane_between(lane, Time{}, split);
    const Lane second = lane_between(lane, split, never);
    TunedLane tuned{&lane,
                    first.orders() >= least_training_orders ? choose(first, split) : HandRule{},
                    first.orders(),
                    second.orders(),
                    {},
                    {},
                    {}};
    tuned.baseline_was_better = first.orders() < least_training_orders ||
                                baseline(first).cost() <= run(tuned.rule, first).tally.cost();
    if (second.orders() == 0) return tuned;
    tuned.score = run(tuned.rule, second).tally;
    tuned.optimum = solve(second, scale_.break_even(), default_node_budget / 8).bound();
    tuned.baseline = baseline(second);
    return tuned;
  }

  Outcome in_hindsight(const Lane& lane, Observer* observer) const {
    return run(choose(lane, instance_.last_release() + Time(1)), lane, observer);
  }

  Outcome run(const HandRule& rule, const Lane& lane, Observer* observer = nullptr) const {
    const auto times = rule.is_a_timetable()
                           ? std::make_unique<Calendar>(pattern_of(rule), instance_.clock, scale_)
                           : nullptr;
    const Time wait = rule.wait ? scale_.time(*rule.wait) : Time{};
    if (lane.details().trip) {
      RoundTrip policy(times.get(), wait, rule.orders);
      return simulate_together(lane, policy,
                               {lane.trip_break_even(), {}, WindowModel::full, Sight::none},
                               scale_.break_even(), observer);
    }
    std::vector<StartedPolicy> policies;
    for (const Lane& stop : lane.stops()) {
      StartedPolicy& own = policies.emplace_back(StartedPolicy{
          {stop.break_even(scale_.break_even()), Time{}, WindowModel::full, Sight::none}});
      if (times) {
        own.policy = std::make_unique<Inlined<Timetable>>(*times);
      } else {
        own.policy = std::make_unique<Inlined<WaitOrLoad>>(wait, rule.orders);
      }
    }
    if (lane.route() != nullptr)
      return simulate_apart(lane, policies, scale_.break_even(), observer);
    return simulate(lane, *policies[0].policy, policies[0].outlook, observer);
  }

 private:
  Tally baseline(const Lane& lane) const {
    return (lane.has_history() ? replay(lane, scale_.break_even()) : run({}, lane)).tally;
  }

  Pattern pattern_of(const HandRule& rule) const {
    const Wide day = scale_.day().ticks();
    Pattern pattern{Time(7 * scale_.day().ticks()), instance_.clock.monday(scale_), {}, {}};
    for (std::size_t weekday = 0; weekday < rule.days.size(); ++weekday) {
      for (const int minute : rule.days[weekday] ? rule.minutes : std::vector<int>()) {
        const Wide at = static_cast<Wide>(weekday) * day + minute * day / minutes_in_a_day;
        pattern.open.push_back({at, at});
      }
    }
    return pattern;
  }

  /// As the wait of an average order. Under a card it is what the optimum gives for one, if that is
  /// more than the least.
  double worth_of_a_delivery(const Lane& lane) const {
    double ticks = to_double(lane.break_even(scale_.break_even()) + lane.trip_break_even()) /
                   lane.rules().weight_unit;
    if (lane.rules().tariff) {
      const Tally best = solve(lane, scale_.break_even(), 0).best;
      ticks = std::max(
          ticks, 2 * best.only_delay().cost_in_ticks() / static_cast<double>(best.deliveries));
    }
    if (const FleetTerms* fleet = lane.details().fleet.get())
      ticks = std::max(ticks, 4 * to_double(fleet->away(1, 1)));
    return ticks * (static_cast<double>(lane.orders()) / lane.weight());
  }

  HandRule choose(const Lane& lane, Time span) const {
    const double delivery = worth_of_a_delivery(lane);
    const auto quantity_over = [&](Time time) {
      return std::sqrt(2 * delivery * static_cast<double>(lane.orders()) / to_double(time));
    };
    const double quantity = quantity_over(span);
    // A lane that was busy for only a part of the time had larger batches then.
    const double busiest = std::min(
        static_cast<double>(lane.orders()),
        4 * quantity_over(lane.points().back().time - lane.points().front().time + Time(1)));
    const double cycle = std::min(delivery, 2 * delivery / quantity);
    const RuleSpace space{
        .shortest_wait = cycle / 64,
        .longest_wait = lane.details().fleet ? 2 * delivery : std::min(2 * delivery, 8 * cycle),
        .least_orders = quantity / 2,
        .most_orders = std::max(4 * quantity, busiest),
        .usual_gap = cycle,
        .dock = &lane.details().rules};
    return search_rules(space, instance_.clock, scale_, [&](const HandRule& rule) {
      return Merit{.cost = run(rule, lane).tally.cost_in_ticks()};
    });
  }

  const Instance& instance_;
  const Scale& scale_;
};

}  // namespace

Outcome follow_rule(const HandRule& rule, const Lane& lane, const Instance& instance,
                    const Scale& scale, Observer* observer) {
  return Tuner(instance, scale).run(rule, lane, observer);
}

Outcome follow_the_best_rule(const Lane& lane, const Instance& instance, const Scale& scale,
                             Observer* observer) {
  return Tuner(instance, scale).in_hindsight(lane, observer);
}

Tuning tune(const Instance& instance, const Scale& scale, std::size_t most) {
  std::vector<const Lane*> lanes;
  for (const Lane& lane : instance.lanes) lanes.push_back(&lane);
  std::stable_sort(lanes.begin(), lanes.end(),
                   [](const Lane* a, const Lane* b) { return a->orders() > b->orders(); });
  Tuning tuning{instance.last_release() / 2, std::vector<TunedLane>(std::min(most, lanes.size()))};
  const Tuner tuner(instance, scale);
  parallel_for(tuning.lanes.size(),
               [&](std::size_t i) { tuning.lanes[i] = tuner.tune(*lanes[i], tuning.split); });
  return tuning;
}

}  // namespace batchsim
