// Whether a saving against shipped times can be believed. docs/guides/tradeoff.md has the
// thresholds.
#pragma once

#include "study/habits.hpp"

namespace batchsim {

struct Doubt {
  enum class Kind {
    scans,
    not_a_dispatch,
    vehicle_size,
    rows_left_out,
    hours,
    handling,
    short_history
  };

  Kind kind = Kind::scans;
  std::string text;
  Remedy mend;  ///< Without a key, its value says what is needed.

  /// With such a doubt, no saving is worth stating.
  bool is_grave() const { return kind <= Kind::rows_left_out; }
};
inline constexpr std::array<std::string_view, 7> doubt_codes{
    "scans", "not-a-dispatch", "vehicle-size", "rows-left-out",
    "hours", "handling",       "short-history"};

/// For orders with shipped times. `answer` has the departures that are set against those.
std::vector<Doubt> find_doubts(const Instance& instance, const ScenarioRules& rules,
                               const Habits& answer);

}  // namespace batchsim
