#include "study/hand_rules.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "base/parallel.hpp"
#include "base/text.hpp"

namespace batchsim {
namespace {

/// 1, 1.2, 1.5, 2, 2.5, 3, 4 and so on, from `low` to `high`.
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

/// Those between two numbers of ticks, in the unit that a person would say: minutes below an hour,
/// days beyond a week, and so on.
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
  const double second = minute / 60;
  add_round(low, std::min(high, 0.95e-3 * second), 1e-6 * second, Unit::us);
  add_round(std::max(low, 0.95e-3 * second), std::min(high, 0.95 * second), 1e-3 * second,
            Unit::ms);
  add_round(std::max(low, 0.95 * second), std::min(high, 0.9 * minute), second, Unit::s);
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

/// The whole hours and the closing times of the dock, each with the weekdays on which it is open
/// then. It looks at four weeks, since one may have a holiday.
std::map<int, Weekdays> times_to_leave(const DispatchRules& dock, const LocalDays& days) {
  OpeningHours hours(dock);
  std::map<int, Weekdays> times;
  for (Count day = days.day_of(Time{}), end = day + 28; day < end; ++day) {
    const auto try_minute = [&](int minute) {
      const Time time = days.at(day, minute);
      if (hours.next(time) == time) times[minute].set(LocalDays::weekday_of(day));
    };
    for (int hour = 0; hour < 24; ++hour) try_minute(60 * hour);
    const Time closes = hours.last(days.end_of(day));
    if (closes >= days.at(day) && closes < days.end_of(day)) try_minute(days.minute_of(closes));
  }
  return times;
}

class RuleSearch {
 public:
  RuleSearch(const RuleSpace& space, const Scale& scale,
             const std::function<Merit(const HandRule&)>& judge)
      : space_(space),
        judge_(judge),
        waits_(round_waits(std::max(1.0, space.shortest_wait),
                           std::min(space.longest_wait, to_double(scale.longest()) / 2), scale)),
        least_(judge(best_)) {}

  const HandRule& best() const { return best_; }

  void try_waits(std::optional<Count> orders) {
    if (space_.target) consider({space_.target, orders});
    for (std::size_t low = 0, high = waits_.size(); low < high;) {
      const std::size_t next = space_.has_a_limit ? (low + high) / 2 : low;
      consider({waits_[next], orders}).is_too_patient ? high = next : low = next + 1;
    }
  }

  /// Adds the best time of day, and then moves each in turn to the best place for it.
  void try_times_of_day(const std::map<int, Weekdays>& open) {
    constexpr std::size_t most_in_a_day = 4;
    std::vector<int> minutes;
    const auto place = [&](std::size_t which) {
      std::optional<std::pair<Merit, int>> best;
      for (const auto& [minute, weekdays] : open) {
        minutes[which] = minute;
        HandRule rule{.minutes = minutes, .days = weekdays};
        std::ranges::sort(rule.minutes);
        for (const int other : minutes) rule.days &= open.at(other);
        if (rule.days.none() || std::ranges::adjacent_find(rule.minutes) != rule.minutes.end())
          continue;
        for (const int other : minutes)
          rule.is_daily = rule.is_daily && rule.days == open.at(other);
        if (const Merit merit = consider(rule); !best || merit < best->first)
          best = {merit, minute};
      }
      if (best) minutes[which] = best->second;
      return best ? best->first : Merit{};
    };
    while (minutes.size() < std::min(open.size(), most_in_a_day)) {
      minutes.push_back(0);
      Merit merit = place(minutes.size() - 1);
      if (minutes.size() == 1) best_minute_ = minutes[0];
      for (std::size_t which = 0; which + 1 < minutes.size(); ++which) merit = place(which);
      // One more time of day could only cost more.
      const bool is_beaten =
          merit.excess > least_.excess && least_.excess == 0 && merit.cost >= least_.cost;
      if (space_.has_a_limit && (!merit.is_too_patient || is_beaten)) return;
    }
  }

  /// Each set of weekdays, at the best single time of day.
  void try_weekdays(const std::map<int, Weekdays>& open) {
    const Weekdays all = open.at(best_minute_);
    std::vector<Weekdays> too_few;  // Under a limit, no part of these can do better.
    for (unsigned long bits = all.to_ulong(); bits > 0; bits = (bits - 1) & all.to_ulong()) {
      const Weekdays days(bits);
      if (std::ranges::any_of(too_few, [&](Weekdays more) { return (days & ~more).none(); }))
        continue;
      if (consider({.minutes = {best_minute_}, .days = days, .is_daily = days == all})
              .is_too_patient)
        too_few.push_back(days);
    }
  }

 private:
  Merit consider(const HandRule& rule) {
    check_stop();
    const Merit merit = judge_(rule);
    const bool has_fewer_days =
        rule.minutes == best_.minutes && rule.days.count() < best_.days.count();
    if (merit < least_ || (has_fewer_days && !(least_ < merit)))
      std::tie(best_, least_) = std::pair(rule, merit);
    return merit;
  }

  const RuleSpace& space_;
  const std::function<Merit(const HandRule&)>& judge_;
  std::vector<Duration> waits_;
  HandRule best_;
  Merit least_;
  int best_minute_ = 0;
};

std::vector<std::string> clock_times(const std::vector<int>& minutes) {
  std::vector<std::string> times;
  times.reserve(minutes.size());
  for (const int minute : minutes) times.push_back(clock_text(minute));
  return times;
}

}  // namespace

std::string HandRule::words() const {
  if (is_a_timetable())
    return fmt::format("ship{} at {}", is_daily ? "" : " on " + in_words(days),
                       in_words(clock_times(minutes)));
  if (!wait) return "ship at once";
  const std::string after =
      to_string(wait->amount) +
      (wait->unit ? fmt::format(" {}", name_of(*wait->unit, unit_names)) : "");
  return orders ? fmt::format("ship at {} orders or after {}", *orders, after)
                : "ship after " + after;
}

std::string HandRule::policy(const PolicyNames& names) const {
  return wait ? names.timeout(to_string(*wait), orders) : names.at_once;
}

std::string HandRule::times() const { return joined(clock_times(minutes), ","); }

std::string HandRule::opening_hours() const {
  return is_a_timetable() ? as_setting(days) + " " + times() : "";
}

HandRule search_rules(const RuleSpace& space, const Clock& clock, const Scale& scale,
                      const std::function<Merit(const HandRule&)>& judge) {
  RuleSearch search(space, scale, judge);
  search.try_waits(std::nullopt);
  const double day = to_double(scale.day());
  if (space.dock != nullptr && day > 0 && space.usual_gap > day / 48) {
    const std::map<int, Weekdays> open = times_to_leave(*space.dock, {clock, scale});
    search.try_times_of_day(open);
    if (!open.empty() && space.usual_gap > day / 2) search.try_weekdays(open);
  }
  if (!space.tries_quantities) return search.best();
  for (const Decimal number :
       round_numbers(std::max(2.0, space.least_orders), std::max(4.0, space.most_orders))) {
    if (const auto whole = to_whole(number); whole && whole->exact)
      search.try_waits(static_cast<Count>(whole->value));
  }
  return search.best();
}

}  // namespace batchsim
