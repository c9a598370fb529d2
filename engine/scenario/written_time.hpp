// A time that stands alone, as in a scenario's list or in a setting.
#pragma once

#include "scenario/scenario_rules.hpp"

namespace batchsim {

/// Which dates stand for the end of their day.
enum class DayEnds { none, without_time, all };

struct WrittenTime {
  Decimal instant;        ///< As a `Timebase` takes it.
  Time short_by = {};     ///< One tick, if it is the end of a day.
  bool absolute = false;  ///< The time has an offset from UTC.
};

/// Whether it is a date with a time after midnight. Due dates with no such one are all whole days.
bool is_within_a_day(std::string_view text);

/// A number or, if the rules are for dates, a date whose text shows which part is the day.
WrittenTime read_written_time(const Entry& entry, const ScenarioRules& rules, DayEnds day_ends,
                              std::vector<Note>& notes);

}  // namespace batchsim
