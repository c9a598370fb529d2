// A day or a range of days, in a cell or a setting.
#pragma once

#include "model/calendar.hpp"
#include "model/scale.hpp"
#include "tables/date_conventions.hpp"

namespace batchsim {

struct WrittenDays {
  DateText first;
  DateText last;
  std::string text = {};  ///< This and the next are for messages.
  std::string place = {};
  bool ends_before = false;  ///< A last time of midnight is the end, and not another whole day.
};

/// A date, or two with something like ".." between them.
std::optional<WrittenDays> read_days(std::string_view text);

/// Reads a day or a range of days that may have a name after it. Throws an InputError if that name
/// goes on with a date.
std::optional<WrittenDays> read_named_days(std::string_view cell);

[[noreturn]] void refuse_days(std::string_view text);

/// The first day of each, since 1970. Day and month are in the order that reads most of them.
std::vector<double> first_days(std::span<const WrittenDays> days);

/// In ticks since 1970, on the dock's clocks. The order of day and month is the one that these
/// dates show, and failing that the one of the settings.
std::vector<Interval> resolve_days(std::span<const WrittenDays> days, const TableSettings& settings,
                                   const Scale& scale);

}  // namespace batchsim
