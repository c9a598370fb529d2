// What deserves a second look in orders that were read without a fault.
#pragma once

#include "scenario/scenario_rules.hpp"

namespace batchsim {

/// An instant on the user's clock: a date, or an exact number in the scale's unit. In a time zone a
/// date has its offset.
std::string format_time(Time time, const Clock& clock, const Scale& scale);

/// Two names that differ only in case, width, spacing or punctuation, if there are any.
std::optional<std::pair<std::string_view, std::string_view>> find_alike_names(
    std::span<const std::string_view> names);

/// Throws an InputError if a few orders lie across a wide gap from the rest, as a placeholder such
/// as 1970-01-01 or a slip in the year leaves them.
void check_for_stray_dates(const Instance& instance, const Scale& scale);
/// "St Louis" and "St. Louis" may be one destination, and "A-1" and "A1" may be two. Throws an
/// InputError that asks.
void check_lanes_differ(const Instance& instance);

/// `rounded` times fell between two ticks.
void add_notes_on_orders(const Instance& instance, const ScenarioRules& rules, Count rounded,
                         std::vector<Note>& notes);

/// For times that are in UTC or have offsets: throws an InputError if a calendar has no zone.
void check_zone_is_known(const ScenarioRules& rules, const std::string& place);

}  // namespace batchsim
