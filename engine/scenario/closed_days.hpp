// The days on which nothing leaves, as users write them. docs/reference/dock.md has the forms.
#pragma once

#include "base/error.hpp"
#include "model/calendar.hpp"
#include "scenario/scenario.hpp"

namespace batchsim {

/// In ticks since 1970, on the dock's clocks.
std::vector<Interval> read_closed_days(const Scenario& scenario, const Scale& scale,
                                       std::vector<Note>& notes);

/// Whether a value of `closed` is a path, and not dates.
bool names_a_file(std::string_view days);

}  // namespace batchsim
