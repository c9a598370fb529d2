#include "model/calendar.hpp"

#include <algorithm>
#include <cassert>

#include "model/limits.hpp"

namespace batchsim {

Calendar::Calendar(const Pattern& pattern, Clock clock, const Scale& scale)
    : clock_(std::move(clock)), scale_(scale), period_(pattern.period.ticks()) {
  assert(period_ > 0 && !pattern.open.empty());
  const auto within_period = [&](Wide ticks) {
    return static_cast<std::int64_t>(ticks - floor_divide(ticks, period_) * period_);
  };
  phase_ = within_period(clock_.origin - pattern.start);
  for (const Interval spell : pattern.open) {
    const std::int64_t from = within_period(spell.from);
    const auto to =
        from + static_cast<std::int64_t>(std::min<Wide>(spell.to - spell.from, period_));
    open_.push_back({from, std::min(to, period_ - 1)});
    if (to >= period_) open_.push_back({0, to - period_});
  }
  const auto within_reach = [&](Wide ticks) {
    constexpr Wide reach = limits::latest_departure.ticks();
    return static_cast<std::int64_t>(std::clamp(ticks - clock_.origin, -reach, reach));
  };
  for (const Interval days : pattern.closed)
    closed_.push_back({within_reach(days.from), within_reach(days.to)});
  open_ = merged(std::move(open_));
  closed_ = merged(std::move(closed_));
}

std::vector<Calendar::Spell> Calendar::merged(std::vector<Spell> spells) {
  std::sort(spells.begin(), spells.end(), [](Spell a, Spell b) { return a.from < b.from; });
  std::vector<Spell> apart;
  for (const Spell spell : spells) {
    if (apart.empty() || spell.from > apart.back().to + 1) apart.push_back(spell);
    apart.back().to = std::max(apart.back().to, spell.to);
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
    const Spell* closure = closure_at(wall);
    if (closure == nullptr) return clip({start + spell->from, start + spell->to}, wall);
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
    const Spell* closure = closure_at(wall);
    if (closure == nullptr) return clip({start + after[-1].from, start + after[-1].to}, wall);
    wall = closure->from - 1;
  }
}

/// The part of a spell around one of its open instants that no closed day interrupts.
Calendar::Spell Calendar::clip(Spell spell, std::int64_t inside) const {
  const auto later = std::partition_point(closed_.begin(), closed_.end(),
                                          [&](Spell days) { return days.to < inside; });
  if (later != closed_.end()) spell.to = std::min(spell.to, later->from - 1);
  if (later != closed_.begin()) spell.from = std::max(spell.from, later[-1].to + 1);
  return spell;
}

const Calendar::Spell* Calendar::closure_at(std::int64_t wall) const {
  const auto days = std::partition_point(closed_.begin(), closed_.end(),
                                         [&](Spell each) { return each.to < wall; });
  return days != closed_.end() && days->from <= wall ? &*days : nullptr;
}

std::int64_t Calendar::wall_at(Time time) const {
  return clock_.zone ? static_cast<std::int64_t>(clock_.shown_at(time, scale_) - clock_.origin)
                     : time.ticks();
}

Time Calendar::instant(std::int64_t wall) const {
  return clock_.zone ? clock_.when_shown(clock_.origin + wall, scale_) : Time(wall);
}

}  // namespace batchsim
