#include "proposal/held_lane.hpp"

#include <algorithm>
#include <cmath>
#include <deque>

namespace batchsim {

HeldLane::HeldLane(const Lane& lane, const Clock& clock, const ScenarioRules& rules)
    : lane_(lane),
      rules_(rules),
      days_(clock, rules.scale()),
      by_the_day_(counts_by_the_day(rules)),
      lots_(lots_as_they_left(lane, clock, rules)) {
  OpeningHours hours(lane.rules());
  const Time max_wait = lane.rules().max_wait;
  promises_.reserve(lots_.size());
  for (const Order& order : lane.details().history) {
    const Time ready = lots_[promises_.size()].release;
    Time due = std::min(order.due, max_wait == never ? never : order.release + max_wait);
    // An order that is late already is held like any other, unless that costs money.
    if (due < order.shipped)
      due = lane.details().fines && lane.details().fines->rate > 0 ? ready : never;
    if (due != never && by_the_day_ && hours.last(days_.end_of(days_.day_of(due))) > due)
      due = days_.at(days_.day_of(due)) - Time(1);
    promises_.push_back(due == never ? never : last_chance(ready, due, hours));
  }
  if (rules.day() == Time{}) return;
  std::array<int, 7> closes{-1, -1, -1, -1, -1, -1, -1};
  // Four weeks are looked at, since any one of them may have a holiday.
  for (Count day = days_.day_of(lots_[0].release), end = day + 28; day < end; ++day) {
    int& minute = closes.at(LocalDays::weekday_of(day));
    if (const Time last = hours.last(days_.end_of(day)); last >= days_.at(day))
      minute = std::max(minute, days_.minute_of(last));
  }
  for (std::size_t weekday = 0; weekday < closes.size(); ++weekday) {
    if (closes.at(weekday) >= 0) closing_times_[closes.at(weekday)].set(weekday);
  }
}

/// Where the dock does not open in time, the order leaves when it really did.
Time HeldLane::last_chance(Time ready, Time until, OpeningHours& hours) const {
  const Time last = hours.last(until);
  if (last <= ready) return ready;
  return by_the_day_ ? days_.at(days_.day_of(last)) : last;
}

Time HeldLane::next_fixed_day(Time ready, const Days& fixed) const {
  for (Count day = days_.day_of(ready);; ++day) {
    const Time time = by_the_day_ ? days_.end_of(day) : days_.at(day, fixed.minute + 1) - Time(1);
    if (fixed.weekdays[LocalDays::weekday_of(day)] && time >= ready) return time;
  }
}

std::vector<Time> HeldLane::deadlines(Time limit, std::size_t first,
                                      const std::optional<Days>& fixed) const {
  OpeningHours hours(lane_.rules());
  std::vector<Time> all(lots_.size());
  Time deadline;
  for (std::size_t i = first; i < lots_.size(); ++i) {
    if (const Time ready = lots_[i].release; i == first || ready > lots_[i - 1].release) {
      const Time until =
          by_the_day_ ? days_.end_of(days_.day_of(ready) + limit.ticks() / rules_.day().ticks())
                      : ready + limit;
      deadline =
          last_chance(ready, fixed ? std::min(until, next_fixed_day(ready, *fixed)) : until, hours);
    }
    all[i] = std::min(deadline, promises_[i]);
  }
  return all;
}

Vans HeldLane::hold(Time limit, Time from, const std::optional<Days>& fixed) const {
  const auto first = static_cast<std::size_t>(
      std::ranges::lower_bound(lots_, from, {}, &Lot::release) - lots_.begin());
  const std::vector<Time> latest = deadlines(limit, first, fixed);
  OpeningHours hours(lane_.rules());
  Loader loader(lane_, rules_);
  Time leaves = never;
  Time opens;
  for (std::size_t i = first; i < lots_.size(); ++i) {
    const Time ready = lots_[i].release;
    if (leaves < ready) loader.send(leaves);
    if (lane_.rules().capacity > 0 && (i == first || ready > lots_[i - 1].release))
      opens = by_the_day_ ? days_.at(days_.day_of(hours.next(ready))) : hours.next(ready);
    leaves = loader.is_empty() ? latest[i] : std::min(leaves, latest[i]);
    if (loader.add(lots_[i], std::min(opens, leaves))) leaves = latest[i];
  }
  loader.send(leaves);
  return std::move(loader).finish();
}

HeldLane::Days HeldLane::best_days(Time limit, Time until) const {
  std::vector<Count> busy_days;
  int earliest = minutes_in_a_day;
  int latest = 0;
  for (std::size_t i = 0; i < lots_.size() && (i == 0 || lots_[i].release < until); ++i) {
    if (i > 0 && lots_[i].release == lots_[i - 1].release) continue;
    const Count day = days_.day_of(lots_[i].release);
    if (busy_days.empty() || busy_days.back() < day) busy_days.push_back(day);
    earliest = std::min(earliest, days_.minute_of(lots_[i].release));
    latest = std::max(latest, days_.minute_of(lots_[i].release));
  }
  Weekdays open;
  for (const auto& [minute, weekdays] : closing_times_) open |= weekdays;
  if (open.none()) open.set();
  // The van leaves at the lane's latest time of day, so the day's first order waits for that too.
  const Count most_days =
      (limit - Time((latest - earliest) * (rules_.day() / minutes_in_a_day).ticks())).ticks() /
      rules_.day().ticks();

  Weekdays best = open;
  std::array<Count, 3> least{INT64_MAX};  // Deliveries, weekdays, and days of waiting.
  for (unsigned long bits = 1; bits <= open.to_ulong(); ++bits) {
    const Weekdays days(bits);
    bool fits = (days & ~open).none();
    std::array<Count, 7> gaps{};
    for (std::size_t weekday = 0; fits && weekday < gaps.size(); ++weekday) {
      while (!days[(weekday + static_cast<std::size_t>(gaps.at(weekday))) % 7]) ++gaps.at(weekday);
      fits = !open[weekday] || gaps.at(weekday) <= most_days;
    }
    if (!fits) continue;
    std::array<Count, 3> score{0, static_cast<Count>(days.count()), 0};
    Count last_van = INT64_MIN;
    for (const Count day : busy_days) {
      const Count gap = gaps.at(LocalDays::weekday_of(day));
      score[0] += std::exchange(last_van, day + gap) < day + gap ? 1 : 0;
      score[2] += gap;
    }
    if (score < least) std::tie(least, best) = std::pair(score, days);
  }
  return {best, latest};
}

/// Cuts the lots into consignments. Over each piece of the card the price is a straight line, so
/// the best start of the last consignment is the minimum of a sliding window.
Vans HeldLane::cheapest(Time limit) const {
  const std::vector<Time> latest = deadlines(limit, 0, {});
  const std::span<const RateCard::Piece> pieces = lane_.details().card->pieces();
  struct Starts {
    std::size_t light = 0;  // From here on, a consignment is lighter than the piece's lowest load.
    std::deque<std::size_t> starts;
  };
  std::vector<Starts> windows(pieces.size());
  std::vector<Load> load_before{0};
  std::vector<long double> least{0};
  std::vector<std::size_t> start_of{0};
  std::deque<std::size_t> urgent;  // Lots in reach, with rising deadlines.
  std::size_t reach = 0;
  for (std::size_t last = 0; last < lots_.size(); ++last) {
    while (!urgent.empty() && latest[urgent.back()] >= latest[last]) urgent.pop_back();
    urgent.push_back(last);
    for (; latest[urgent.front()] < lots_[last].release; urgent.pop_front())
      reach = urgent.front() + 1;
    const Load total = load_before.emplace_back(load_before.back() + lots_[last].load);
    std::pair<long double, std::size_t> best{HUGE_VALL, last};
    for (std::size_t k = 0; k < pieces.size(); ++k) {
      const RateCard::Piece& piece = pieces[k];
      auto& [light, starts] = windows[k];
      const auto cost_from = [&](std::size_t start) {
        return least[start] + piece.fixed +
               piece.rate * real(std::max(total - load_before[start], piece.low));
      };
      for (; light <= last && total - load_before[light] >= piece.low; starts.push_back(light++)) {
        while (!starts.empty() && cost_from(starts.back()) >= cost_from(light)) starts.pop_back();
      }
      while (!starts.empty() &&
             (starts.front() < reach || total - load_before[starts.front()] > piece.high))
        starts.pop_front();
      if (!starts.empty()) best = std::min(best, {cost_from(starts.front()), starts.front()});
      if (const std::size_t start = std::max(light, reach); start <= last)
        best = std::min(best, {cost_from(start), start});
    }
    least.push_back(best.first < HUGE_VALL ? best.first
                                           : least.back());  // It needs several vehicles.
    start_of.push_back(best.second);
  }
  Vans vans{lots_, {}};
  const Load capacity = lane_.rules().capacity;
  for (std::size_t end = lots_.size(); end > 0; end = start_of[end]) {
    const Load load = load_before[end] - load_before[start_of[end]];
    vans.all.push_back(
        {lots_[end - 1].release, start_of[end], end, load,
         capacity > 0 ? std::max<Count>(1, static_cast<Count>((load + capacity - 1) / capacity))
                      : 1});
  }
  std::ranges::reverse(vans.all);
  return vans;
}

}  // namespace batchsim
