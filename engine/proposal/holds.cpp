#include "proposal/holds.hpp"

#include <cmath>

#include "base/parallel.hpp"
#include "proposal/held_lane.hpp"

namespace batchsim {
namespace {

Weeks weeks_of_leaving(const Instance& instance, const Scale& scale) {
  Time first = never;
  Time last = Time{} - never;
  for (const Lane* lane : instance.stops()) {
    first = std::min(first, lane->details().history.front().shipped);
    last = std::max(last, lane->details().history.back().shipped);
  }
  return {first, last, instance.clock, scale};
}

class HoldScorer {
 public:
  HoldScorer(const Instance& instance, const Holds& holds, std::uint64_t seed)
      : instance_(instance),
        stops_(instance.stops()),
        holds_(holds),
        scale_(holds.rules->scale()),
        seed_(seed) {
    for (const Lane* lane : stops_)
      today_.push_back(vans_as_they_left(*lane, instance.clock, *holds.rules));
    each_price(today_, [&](std::size_t lane, const Vans::Van& van, Count deliveries, double cash) {
      bills_today_.push_back({lane, holds.weeks.week_of(van.time), {deliveries, 0, cash, 0}});
    });
  }

  double largest_load_today() const { return largest_load(today_); }

  double cash_of(const std::vector<Vans>& vans) const {
    double sum = 0;
    each_price(vans, [&](std::size_t, const Vans::Van&, Count, double cash) { sum += cash; });
    return sum;
  }

  /// `vans` has each lane's, for the orders that really left from `first_week` on.
  Hold::Result score(const std::vector<Vans>& vans, std::size_t first_week) const {
    Hold::Result result{.lanes = std::vector<Hold::Result::ForLane>(vans.size()),
                        .weeks = std::vector<Comparison>(holds_.weeks.size() - first_week),
                        .largest_load = largest_load(vans)};
    const auto enter = [&](const Bill& bill) {
      if (bill.week < first_week) return;
      result.lanes[bill.lane].outlay += bill.amounts;
      result.weeks[bill.week - first_week] += bill.amounts;
    };
    std::ranges::for_each(bills_today_, enter);
    each_price(vans, [&](std::size_t lane, const Vans::Van& van, Count deliveries, double cash) {
      enter({lane,
             holds_.weeks.week_of(vans[lane].lots[van.first].release),
             {0, deliveries, 0, cash}});
    });
    for (std::size_t lane = 0; lane < vans.size(); ++lane) {
      Hold::Result::ForLane& own = result.lanes[lane];
      add_service(vans[lane], own);
      result.total.outlay += own.outlay;
      result.total.orders += own.orders;
      result.total.later += own.later;
      result.total.added_wait += own.added_wait;
    }
    std::vector<double> saved;
    std::vector<double> today;
    for (const Comparison& week : result.weeks) {
      saved.push_back(week.cash_today - week.cash);
      today.push_back(week.cash_today);
    }
    if (saved.size() > 1) result.interval = interval_of_share(saved, today, seed_);
    return result;
  }

 private:
  struct Bill {
    std::size_t lane = 0;
    std::size_t week = 0;
    Comparison amounts;
  };

  template <class Pay>
  void each_price(const std::vector<Vans>& vans, Pay pay) const {
    std::size_t first = 0;
    for (const Lane& lane : instance_.lanes) {
      price_vans(lane, std::span(vans).subspan(first, lane.stops().size()), scale_,
                 [&](std::size_t stop, const Vans::Van& van, Count deliveries, double cash) {
                   pay(first + stop, van, deliveries, cash);
                 });
      first += lane.stops().size();
    }
  }

  /// Where deliveries are counted by the day, a change of the clocks adds nothing to a wait.
  void add_service(const Vans& vans, Hold::Result::ForLane& lane) const {
    const double day = counts_by_the_day(*holds_.rules) ? to_double(holds_.rules->day()) : 0;
    double ticks = 0;
    for (const Vans::Van& van : vans.all) {
      for (const Lot& lot : vans.lots_of(van)) {
        const double wait = to_double(van.time - lot.release);
        lane.orders += lot.count;
        lane.later += wait > 0 ? lot.count : 0;
        ticks += static_cast<double>(lot.count) * (day > 0 ? std::round(wait / day) * day : wait);
      }
    }
    lane.added_wait = ticks / holds_.rules->ticks_per_unit();
  }

  double largest_load(const std::vector<Vans>& lanes) const {
    Load most = 0;
    for (const Vans& vans : lanes) {
      for (const Vans::Van& van : vans.all) most = std::max(most, van.load / van.vehicles);
    }
    return static_cast<double>(real(most) / real(holds_.rules->load_unit()));
  }

  const Instance& instance_;
  std::vector<const Lane*> stops_;
  const Holds& holds_;
  const Scale& scale_;
  std::uint64_t seed_;
  std::vector<Vans> today_;
  std::vector<Bill> bills_today_;
};

}  // namespace

Comparison& Comparison::operator+=(const Comparison& more) {
  deliveries_today += more.deliveries_today;
  deliveries += more.deliveries;
  cash_today += more.cash_today;
  cash += more.cash;
  return *this;
}

Holds find_holds(const Instance& instance, std::shared_ptr<const ScenarioRules> rules,
                 std::span<const Time> limits, std::uint64_t seed) {
  Holds holds{rules, instance.clock, weeks_of_leaving(instance, rules->scale())};
  std::vector<HeldLane> lanes;
  for (const Lane* lane : instance.stops()) {
    holds.lanes.push_back(lane->name());
    holds.closing_times.push_back(
        lanes.emplace_back(*lane, instance.clock, *rules).closing_times());
  }
  const HoldScorer scorer(instance, holds, seed);
  holds.largest_load_today = scorer.largest_load_today();
  const auto of_each_lane = [&](auto schedule) {
    std::vector<Vans> vans;
    vans.reserve(lanes.size());
    for (const HeldLane& lane : lanes) vans.push_back(schedule(lane));
    return vans;
  };
  const std::size_t test = holds.first_test_week();
  const bool has_timetables = test >= Weeks::least_to_choose_on && holds.weeks.years_from(0) > 0;
  holds.all.resize(limits.size());
  parallel_for(limits.size(), [&](std::size_t i) {
    const Time limit = limits[i];
    Hold& hold = holds.all[i];
    hold = {limit,
            scorer.score(of_each_lane([&](const HeldLane& lane) { return lane.hold(limit); }), 0)};
    if (rules->has(Feature::tariff)) {
      hold.least_cash =
          scorer.cash_of(of_each_lane([&](const HeldLane& lane) { return lane.cheapest(limit); }));
    }
    if (!has_timetables) return;
    Hold::Timetable& timetable = hold.timetable.emplace(Hold::Timetable{});
    const std::vector<Vans> vans = of_each_lane([&](const HeldLane& lane) {
      const HeldLane::Days days = lane.best_days(limit, holds.weeks.start(test));
      timetable.days.push_back(days.weekdays);
      if (!counts_by_the_day(*rules)) timetable.minutes.push_back(days.minute);
      return lane.hold(limit, holds.weeks.start(test), days);
    });
    timetable.result = scorer.score(vans, test);
  });
  return holds;
}

}  // namespace batchsim
