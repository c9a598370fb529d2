// Dates and times of day, as exports write them. No zone or locale of the machine is consulted.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "base/decimal.hpp"

namespace batchsim {

enum class DateOrder { dmy, mdy, ymd };
inline constexpr std::array<std::string_view, 3> date_order_names{"dmy", "mdy", "ymd"};

inline constexpr std::array<std::string_view, 7> weekday_names{
    "monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"};

/// A time of day, in nanoseconds, and its offset from UTC if it has one.
struct TimeOfDay {
  std::int64_t nanoseconds = 0;
  std::optional<int> offset_minutes;
  std::string_view zone = {};  ///< A zone's name that does not give the offset by itself.
  bool has_clock = true;       ///< If not, it is only a date's offset.
};

struct DateText {
  std::array<int, 3> fields{};     ///< As written, with a month's name as its number.
  std::optional<DateOrder> order;  ///< If the text itself shows it.
  std::optional<TimeOfDay> time;
  bool has_year = true;  ///< If not, the last field is for the reader to set.

  bool timed() const { return time && time->has_clock; }
};

/// Checks the form only: `seconds_since_1970` checks the calendar.
std::optional<DateText> read_date(std::string_view text);
/// Reads a date that may lack the year, such as 06-14 08:00 or 14 June.
std::optional<DateText> read_any_date(std::string_view text);
std::optional<TimeOfDay> read_time_of_day(std::string_view text);
/// Only an offset or a zone's name.
std::optional<TimeOfDay> read_zone(std::string_view text);

/// Whether seconds since 1970 lie in the years that a date may have, 1000 to 9998.
bool within_calendar(Decimal seconds);

/// Nothing if there is no such day. `order` applies if the text shows none. Two-digit years run
/// from 1969 to 2068. A time without an offset counts as UTC.
std::optional<Decimal> seconds_since_1970(const DateText& date, DateOrder order);

/// Reads only the form 2010-12-01T08:26:00, several times faster than other dates. The T may be a
/// space, and the seconds may be missing or have up to 6 decimals.
class IsoReader {
 public:
  ShortDecimal read(std::string_view text);

 private:
  bool take_day(std::string_view text);

  std::array<char, 10> day_{};  // The last one that was read, since the next row tends to share it.
  std::int64_t midnight_ = 0;
};
inline ShortDecimal read_iso_seconds(std::string_view text) { return IsoReader().read(text); }

/// As 2010-12-01T08:26:00, with the fraction of a second if there is one.
std::string format_date(Decimal seconds);

}  // namespace batchsim
