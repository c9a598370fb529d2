// Opening hours, closed days and a time zone, as one calendar in ticks.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <vector>

#include "batchsim/rules.hpp"
#include "model/clock.hpp"

namespace batchsim {

/// From one tick to another, both included.
struct Interval {
  Wide from = 0;
  Wide to = 0;
};

/// In order, and with those joined that overlap or touch.
std::vector<Interval> merged(std::vector<Interval> intervals);

/// When a dock is open, by the clocks on its wall.
struct Pattern {
  Time period;
  Wide start = 0;              ///< An instant at which a period starts.
  std::vector<Interval> open;  ///< From the start of a period. They may reach into the next one.
  /// Not periodic; from `merged`, or null. Calendars share them, since there may be many of both.
  std::shared_ptr<const std::vector<Interval>> closed;
};

class Calendar final : public DockCalendar {
 public:
  /// `pattern.open` is not empty.
  Calendar(const Pattern& pattern, Clock clock, const Scale& scale);

  Stretch around(Time time) const override;
  bool is_always_open() const;
  Time period() const override { return Time(period_); }

 private:
  /// On the wall's clocks, less the clock's origin.
  struct Spell {
    std::int64_t from = 0;
    std::int64_t to = 0;
  };

  std::int64_t period_start(std::int64_t wall) const;
  /// The spell that holds `wall`, or else the next or the last one.
  Spell spell_from(std::int64_t wall) const;
  Spell spell_until(std::int64_t wall) const;
  Spell clip(Spell spell, std::int64_t inside) const;
  /// The last closure that ends before `wall`, and the next one.
  std::array<std::optional<Spell>, 2> closures_around(std::int64_t wall) const;
  std::optional<Spell> closure_at(std::int64_t wall) const;
  std::int64_t wall_at(Time time) const;
  Time instant(std::int64_t wall) const;

  Clock clock_;
  Scale scale_;
  std::int64_t period_;
  std::int64_t phase_;  // Where `Time{}` falls in the period.
  std::vector<Spell> open_;
  std::shared_ptr<const std::vector<Interval>> closed_;
};

}  // namespace batchsim
