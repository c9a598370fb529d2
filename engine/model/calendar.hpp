// Opening hours, closed days and a time zone, as one calendar in ticks.
#pragma once

#include <vector>

#include "batchsim/rules.hpp"
#include "model/clock.hpp"

namespace batchsim {

/// From one tick to another, both included.
struct Interval {
  Wide from = 0;
  Wide to = 0;
};

/// When a dock is open, by the clocks on its wall.
struct Pattern {
  Time period;
  Wide start = 0;                ///< An instant at which a period starts.
  std::vector<Interval> open;    ///< From the start of a period. They may reach into the next one.
  std::vector<Interval> closed;  ///< Not periodic.
};

class Calendar final : public DockCalendar {
 public:
  /// `pattern.open` is not empty.
  Calendar(const Pattern& pattern, Clock clock, const Scale& scale);

  Stretch around(Time time) const override;
  Time period() const override { return Time(period_); }

 private:
  /// On the wall's clocks, less the clock's origin.
  struct Spell {
    std::int64_t from = 0;
    std::int64_t to = 0;
  };

  static std::vector<Spell> merged(std::vector<Spell> spells);
  std::int64_t period_start(std::int64_t wall) const;
  /// The spell that holds `wall`, or else the next or the last one.
  Spell spell_from(std::int64_t wall) const;
  Spell spell_until(std::int64_t wall) const;
  Spell clip(Spell spell, std::int64_t inside) const;
  const Spell* closure_at(std::int64_t wall) const;
  std::int64_t wall_at(Time time) const;
  Time instant(std::int64_t wall) const;

  Clock clock_;
  Scale scale_;
  std::int64_t period_;
  std::int64_t phase_;  // Of `Time{}`.
  std::vector<Spell> open_;
  std::vector<Spell> closed_;
};

}  // namespace batchsim
