// Opening hours and closed days, as users write them. docs/rules.md has the forms.
#pragma once

#include "model/calendar.hpp"
#include "scenario/scenario.hpp"

namespace batchsim {

/// The period and the open spells for `specs`. With `period` they are numbers, and without it days
/// and times of day. No specs mean always.
Pattern parse_open(const Entries& specs, const std::optional<Entry>& period, const Scale& scale,
                   bool dates);

/// In ticks since 1970, on the dock's clocks.
std::vector<Interval> parse_closed(const Entries& days, const Scale& scale);

/// Whether a value of `closed` is a path, and not dates.
bool names_a_file(std::string_view days);

}  // namespace batchsim
