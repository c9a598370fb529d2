#include "study/hand_rules.hpp"

#include <algorithm>
#include <cmath>

#include "base/parallel.hpp"
#include "base/text.hpp"
#include "offline/replay.hpp"
#include "simulation/lane_loop.hpp"

namespace batchsim {

std::vector<Decimal> round_numbers(double low, double high) {
  std::vector<Decimal> numbers;
  for (auto power = static_cast<int>(std::floor(std::log10(low))) - 1; std::pow(10, power) <= high;
       ++power) {
    for (const int digits : {10, 12, 15, 20, 25, 30, 40, 50, 60, 70, 80, 90}) {
      const double value = to_double({digits, power});
      if (value >= low && value <= high) numbers.push_back({digits, power});
    }
  }
  return numbers;
}

std::vector<Duration> round_waits(double low, double high, const Scale& scale) {
  std::vector<Duration> waits;
  const auto add_round = [&](double from, double to, double unit_ticks, std::optional<Unit> unit) {
    if (from > to) return;
    for (const Decimal number : round_numbers(from / unit_ticks, to / unit_ticks))
      waits.push_back({number, false, unit});
  };
  const double minute = to_double(scale.day()) / 1440;
  if (minute == 0) {
    add_round(low, high, scale.ticks_per_unit(), scale.unit());
    return waits;
  }
  add_round(low, std::min(high, 0.9 * minute), minute / 60, Unit::s);
  for (const int minutes : {1,   2,   3,    4,    5,    6,    8,    10,   12,   15,   20,    25,
                            30,  45,  60,   90,   120,  150,  180,  240,  300,  360,  480,   600,
                            720, 960, 1200, 1440, 2160, 2880, 4320, 5760, 7200, 8640, 10'080}) {
    if (minutes * minute >= low && minutes * minute <= high)
      waits.push_back(minutes < 60 ? Duration{{minutes}, false, Unit::min}
                                   : Duration{{minutes / 6, -1}, false, Unit::h});
  }
  add_round(std::max(low, 7.5 * 1440 * minute), high, 1440 * minute, Unit::d);
  return waits;
}

namespace {

constexpr std::size_t most_departures_a_day = 4;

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
    check_stop();
    const auto times = rule.hours.empty()
                           ? nullptr
                           : std::make_unique<Calendar>(daily(rule.hours), instance_.clock, scale_);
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

  Pattern daily(const std::vector<int>& hours) const {
    Pattern pattern{scale_.day(), 0, {}, {}};
    for (const int hour : hours) {
      const Wide at = (hour * pattern.period).ticks() / 24;
      pattern.open.push_back({at, at});
    }
    return pattern;
  }

  /// The hours of the day at which the dock is open at least once in the first four weeks.
  std::vector<int> open_hours(const Lane& lane) const {
    OpeningHours dock(lane.details().rules);
    std::vector<int> hours;
    for (int hour = 0; hour < 24; ++hour) {
      const Calendar calendar(daily({hour}), instance_.clock, scale_);
      OpeningHours times({.calendar = &calendar});
      Time at = times.next(Time{});
      for (int day = 1; day < 28 && at != never && dock.next(at) != at; ++day)
        at = times.next(at + Time{1});
      if (at != never && dock.next(at) == at) hours.push_back(hour);
    }
    return hours;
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
      ticks = std::max(ticks, 4 * to_double(fleet->round_trip));
    return ticks * (static_cast<double>(lane.orders()) / lane.weight());
  }

  /// Simpler rules come first, and win ties.
  HandRule choose(const Lane& lane, Time span) const {
    HandRule best;
    const auto cost_of = [&](const HandRule& rule) { return run(rule, lane).tally.cost(); };
    Cost least = cost_of(best);
    const auto consider = [&](const HandRule& rule) {
      const Cost cost = cost_of(rule);
      if (cost < least) best = rule;
      least = std::min(least, cost);
      return cost;
    };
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
    const std::vector<Duration> waits = round_waits(
        cycle / 64, lane.details().fleet ? 2 * delivery : std::min(2 * delivery, 8 * cycle),
        scale_);
    for (const Duration& wait : waits) consider({{}, wait});
    if (const double day = to_double(scale_.day()); day > 0 && cycle > day / 48)
      search_hours(open_hours(lane), consider);
    for (const Decimal number :
         round_numbers(std::max(2.0, quantity / 2), std::max({4.0, 4 * quantity, busiest}))) {
      const Rounded orders = to_whole(number).value_or(Rounded{0, false});
      for (std::size_t i = 0; i < waits.size() && orders.exact; ++i)
        consider({{}, waits[i], static_cast<Count>(orders.value)});
    }
    return best;
  }

  /// Adds the best hour, and then moves each in turn to the best place for it.
  template <class Consider>
  static void search_hours(const std::vector<int>& open, Consider consider) {
    std::vector<int> hours;
    const auto place = [&](std::size_t which) {
      std::optional<std::pair<Cost, int>> best;
      for (const int hour : open) {
        hours[which] = hour;
        HandRule rule{hours};
        std::ranges::sort(rule.hours);
        if (std::ranges::adjacent_find(rule.hours) != rule.hours.end()) continue;
        if (const Cost cost = consider(rule); !best || cost < best->first) best = {cost, hour};
      }
      if (best) hours[which] = best->second;
    };
    while (hours.size() < std::min(open.size(), most_departures_a_day)) {
      hours.push_back(0);
      place(hours.size() - 1);
      for (std::size_t which = 0; which + 1 < hours.size(); ++which) place(which);
    }
  }

  const Instance& instance_;
  const Scale& scale_;
};

std::vector<std::string> clock_times(const std::vector<int>& hours) {
  std::vector<std::string> times;
  times.reserve(hours.size());
  for (const int hour : hours) times.push_back(fmt::format("{:02}:00", hour));
  return times;
}

}  // namespace

std::string HandRule::words() const {
  if (!hours.empty()) {
    std::string list = joined(clock_times(hours), ", ");
    if (hours.size() > 1) list.replace(list.rfind(','), 1, " and");
    return "ship at " + list;
  }
  if (!wait) return "ship at once";
  const std::string after =
      to_string(wait->amount) +
      (wait->unit ? fmt::format(" {}", name_of(*wait->unit, unit_names)) : "");
  return orders ? fmt::format("ship at {} orders or after {}", *orders, after)
                : "ship after " + after;
}

std::string HandRule::policy(const PolicyNames& names) const {
  if (!wait) return hours.empty() ? names.at_once : "";
  return names.timeout(to_string(*wait), orders);
}

std::string HandRule::times() const { return joined(clock_times(hours), ","); }

Outcome follow_the_best_rule(const Lane& lane, const Instance& instance, const Scale& scale,
                             Observer* observer) {
  return Tuner(instance, scale).in_hindsight(lane, observer);
}

Habits habits_of(const Tuning& tuning, const Instance& instance, const Scale& scale) {
  Habits habits;
  HabitObserver observer(habits, instance, scale);
  for (const TunedLane& lane : tuning.lanes) {
    if (lane.recommended()) Tuner(instance, scale).run(lane.rule, *lane.lane, &observer);
  }
  return habits;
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
