// What deserves a second look in orders that were read without a fault.
#pragma once

#include "scenario/scenario_rules.hpp"

namespace batchsim {

/// An instant on the user's clock: a date, or an exact number in the scale's unit. In a time zone a
/// date has its offset.
std::string format_time(Time time, const Clock& clock, const Scale& scale);

/// "North" and "north." may well be one destination, but only the user can tell.
std::optional<Note> note_on_alike_names(std::string_view kind,
                                        std::span<const std::string_view> names);

/// `rounded` times fell between two ticks.
void add_notes_on_orders(const Instance& instance, const ScenarioRules& rules, Count rounded,
                         std::vector<Note>& notes);

/// For times that are in UTC or have offsets: throws an InputError if a calendar has no zone.
void check_zone_is_known(const ScenarioRules& rules, const std::string& place);

}  // namespace batchsim
