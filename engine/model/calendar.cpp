#include "model/calendar.hpp"

#include <algorithm>
#include <cassert>

#include "model/limits.hpp"

namespace batchsim {

Calendar::Calendar(const Pattern& pattern, Clock clock, const Scale& scale)
    : clock_(std::move(clock)),
      scale_(scale),
      period_(pattern.period.ticks()),
      closed_(pattern.closed) {
  assert(period_ > 0 && !pattern.open.empty());
  const auto within_period = [&](Wide ticks) {
    return static_cast<std::int64_t>(ticks - floor_divide(ticks, period_) * period_);
  };
  phase_ = within_period(clock_.origin - pattern.start);
  std::vector<Interval> open;
  for (const Interval spell : pattern.open) {
    const std::int64_t from = within_period(spell.from);
    const auto to =
        from + static_cast<std::int64_t>(std::min<Wide>(spell.to - spell.from, period_));
    open.push_back({from, std::min(to, period_ - 1)});
    if (to >= period_) open.push_back({0, to - period_});
  }
  for (const auto [from, to] : merged(std::move(open)))
    open_.push_back({static_cast<std::int64_t>(from), static_cast<std::int64_t>(to)});
}

bool Calendar::is_always_open() const {
  return (!closed_ || closed_->empty()) && open_[0].from == 0 && open_[0].to >= period_ - 1;
}

std::vector<Interval> merged(std::vector<Interval> intervals) {
  std::sort(intervals.begin(), intervals.end(),
            [](Interval a, Interval b) { return a.from < b.from; });
  std::vector<Interval> apart;
  for (const Interval interval : intervals) {
    if (apart.empty() || interval.from > apart.back().to + 1) apart.push_back(interval);
    apart.back().to = std::max(apart.back().to, interval.to);
  }
  return apart;
}

/// Where the clocks go back, a spell that seems to lie ahead may be over. Hence the loops.
DockCalendar::Stretch Calendar::around(Time time) const {
  Spell next = spell_from(wall_at(time - Time(1)) + 1);
  while (instant(next.to) < time) next = spell_from(next.to + 1);
  Spell last = spell_until(next.from - 1);
  while (instant(last.to) >= time) {
    next = last;
    last = spell_until(next.from - 1);
  }
  return {instant(last.to), instant(next.from), instant(next.to)};
}

std::int64_t Calendar::period_start(std::int64_t wall) const {
  const std::int64_t into = (wall % period_ + phase_) % period_;
  return wall - (into < 0 ? into + period_ : into);
}

Calendar::Spell Calendar::spell_from(std::int64_t wall) const {
  for (;;) {
    std::int64_t start = period_start(wall);
    auto spell = std::partition_point(open_.begin(), open_.end(),
                                      [&](Spell each) { return start + each.to < wall; });
    if (spell == open_.end()) {
      spell = open_.begin();
      start += period_;
    }
    wall = std::max(wall, start + spell->from);
    const auto closure = closure_at(wall);
    if (!closure) return clip({start + spell->from, start + spell->to}, wall);
    wall = closure->to + 1;
  }
}

Calendar::Spell Calendar::spell_until(std::int64_t wall) const {
  for (;;) {
    std::int64_t start = period_start(wall);
    auto after = std::partition_point(open_.begin(), open_.end(),
                                      [&](Spell each) { return start + each.from <= wall; });
    if (after == open_.begin()) {
      after = open_.end();
      start -= period_;
    }
    wall = std::min(wall, start + after[-1].to);
    const auto closure = closure_at(wall);
    if (!closure) return clip({start + after[-1].from, start + after[-1].to}, wall);
    wall = closure->from - 1;
  }
}

/// The part of a spell around one of its open instants that no closed day interrupts.
Calendar::Spell Calendar::clip(Spell spell, std::int64_t inside) const {
  const auto [earlier, later] = closures_around(inside);
  if (later) spell.to = std::min(spell.to, later->from - 1);
  if (earlier) spell.from = std::max(spell.from, earlier->to + 1);
  return spell;
}

std::array<std::optional<Calendar::Spell>, 2> Calendar::closures_around(std::int64_t wall) const {
  if (!closed_) return {};
  const auto on_wall = [&](Wide ticks) {
    constexpr Wide reach = limits::latest_departure.ticks();
    return static_cast<std::int64_t>(std::clamp(ticks - clock_.origin, -reach, reach));
  };
  const auto later = std::partition_point(closed_->begin(), closed_->end(),
                                          [&](Interval days) { return on_wall(days.to) < wall; });
  std::array<std::optional<Spell>, 2> around;
  if (later != closed_->begin()) around[0] = {on_wall(later[-1].from), on_wall(later[-1].to)};
  if (later != closed_->end()) around[1] = {on_wall(later->from), on_wall(later->to)};
  return around;
}

std::optional<Calendar::Spell> Calendar::closure_at(std::int64_t wall) const {
  const std::optional<Spell> next = closures_around(wall)[1];
  return next && next->from <= wall ? next : std::nullopt;
}

std::int64_t Calendar::wall_at(Time time) const {
  return clock_.zone ? static_cast<std::int64_t>(clock_.shown_at(time, scale_) - clock_.origin)
                     : time.ticks();
}

Time Calendar::instant(std::int64_t wall) const {
  return clock_.zone ? clock_.when_shown(clock_.origin + wall, scale_) : Time(wall);
}

}  // namespace batchsim
