#include "scenario/written_days.hpp"

#include "base/text.hpp"

namespace batchsim {
namespace {

constexpr Count seconds_in_a_day = 86'400;
constexpr Count last_minute = seconds_in_a_day - 60;  // "Until 23:59" means until the day's end.

/// A bare number is a date only with all eight digits, so that no serial number is taken for one.
std::optional<DateText> read_day(std::string_view text) {
  if (text.size() != 8 && read_decimal(text)) return std::nullopt;
  auto date = read_any_date(text);
  if (date && date->time) date->time->zone = {};  // The zone's name points into the text.
  return date;
}

DateOrder order_of_days(std::span<const WrittenDays> days, const TableSettings& settings) {
  DateOrderSurvey survey;
  for (const WrittenDays& each : days) {
    for (const DateText& date : {each.first, each.last}) survey.add(date, each.text, each.place);
  }
  try {
    return survey.order();
  } catch (const InputError& error) {
    if (settings.date_order) return *settings.date_order;
    const auto is_open = [](const WrittenDays& each) {
      return !each.first.order || !each.last.order;
    };
    throw error.at(std::ranges::find_if(days, is_open)->place);
  }
}

/// On the dock's clocks. Unless it is the `exact` start or end of a closure, a time with an offset
/// stands for the day as it is written. So does midnight in UTC.
Count wall_seconds(DateText date, bool exact, DateOrder order, const TableSettings& settings,
                   const std::string& text) {
  if (!date.has_year && !settings.year)
    refuse({"orders.year", "YEAR"}, "{} has no year", quote(text));
  if (!date.has_year) date.fields[2] = settings.year.value_or(0);
  const bool in_utc = date.time && date.time->offset_minutes == 0 && !has_part(text, "-00:00");
  if (date.time && (in_utc ? !exact && date.time->nanoseconds == 0 : !exact || !settings.zone))
    date.time->offset_minutes.reset();
  const auto seconds = seconds_since_1970(date, order);
  if (!seconds) refuse_days(text);
  const auto whole = static_cast<Count>(std::floor(to_double(*seconds)));
  if (!date.time || !date.time->offset_minutes) return whole;
  if (!settings.zone)
    refuse({"rules.time_zone", "NAME"}, "{} is in UTC, and the dock's zone is not known",
           quote(text));
  return whole + settings.zone->offset_at(whole);
}

}  // namespace

std::optional<WrittenDays> read_days(std::string_view text) {
  const std::string lower = lower_case(with_plain_dashes(std::string(text)));
  for (const std::string_view mark :
       {"..", " to ", " until ", " till ", " through ", " thru ", " bis ", " au ", " al ", " a ",
        " tot ", " t/m ", "~", " - ", "--", "/", ":", "-"}) {
    const std::vector<std::string_view> ends = split(lower, mark);
    auto first = ends.size() == 2 ? read_day(ends[0]) : std::nullopt;
    const auto last = first ? read_day(ends[1]) : std::nullopt;
    if (!first || !last) continue;
    // As in "24 December to 2 January 2027", which could start in either year.
    if (first->has_year != last->has_year) refuse_days(text);
    return WrittenDays{*first, *last, std::string(text)};
  }
  const auto day = read_day(text);
  return day ? std::optional(WrittenDays{*day, *day, std::string(text)}) : std::nullopt;
}

void refuse_days(std::string_view text) {
  refuse("{} is not a date such as 2026-12-25, or a range such as 2026-12-24..2026-12-26",
         quote(text));
}

/// Reads the longest start of the cell that is a date or a range of dates.
std::optional<WrittenDays> read_named_days(std::string_view cell) {
  constexpr std::size_t longest_range = 120;
  for (std::size_t end = std::min(cell.size(), longest_range);
       end != std::string_view::npos && end > 0; end = cell.rfind(' ', end - 1)) {
    std::string_view start = trim(cell.substr(0, end));
    if (start.size() > 1 && has_part(",;:*", start.substr(start.size() - 1)))
      start.remove_suffix(1);
    auto days = read_days(start);
    if (!days) continue;
    const std::string rest = with_plain_dashes(std::string(trim(cell.substr(end))));
    const std::vector<std::string_view> name = split(rest, " ");
    const std::string_view next =
        name.size() > 1 && is_one_of(lower_case(name[0]), "to until - .. bis") ? name[1] : name[0];
    const auto holds_date = [](std::string_view word) {
      const std::string_view from_digit(std::ranges::find_if(word, is_digit), word.end());
      return read_date(from_digit.substr(0, from_digit.find(')'))).has_value();
    };
    if ((next.size() <= 2 && read_decimal(next)) || std::ranges::any_of(name, holds_date))
      refuse_days(cell);
    return days;
  }
  return std::nullopt;
}

std::vector<double> first_days(std::span<const WrittenDays> days) {
  std::vector<double> most;
  for (const DateOrder order : {DateOrder::dmy, DateOrder::mdy}) {
    std::vector<double> read;
    for (const WrittenDays& each : days) {
      if (const auto seconds = seconds_since_1970(each.first, order))
        read.push_back(std::floor(to_double(*seconds) / seconds_in_a_day));
    }
    if (read.size() > most.size()) most = std::move(read);
  }
  return most;
}

/// Two times of day are a closure from one until the other. Otherwise whole days are meant.
std::vector<Interval> resolve_days(std::span<const WrittenDays> days, const TableSettings& settings,
                                   const Scale& scale) {
  const DateOrder order = order_of_days(days, settings);
  std::vector<Interval> closed;
  for (const WrittenDays& each : days) {
    in_context(each.place, [&] {
      const auto clock_of = [](const DateText& date) {
        return date.time.value_or(TimeOfDay{}).nanoseconds / 1'000'000'000;
      };
      const bool is_timed_range =
          each.first.timed() && each.last.timed() &&
          (each.first.fields != each.last.fields || clock_of(each.first) != clock_of(each.last));
      const bool exact =
          is_timed_range && (clock_of(each.first) > 0 ||
                             (clock_of(each.last) > 0 && clock_of(each.last) < last_minute));
      Count from = wall_seconds(each.first, exact, order, settings, each.text);
      Count to = wall_seconds(each.last, exact, order, settings, each.text);
      if (to < from) refuse("the range {} ends before it starts", quote(each.text));
      const auto midnight = [](Count time) {
        return static_cast<Count>(floor_divide(time, seconds_in_a_day)) * seconds_in_a_day;
      };
      if (!exact && !(is_timed_range && each.ends_before && clock_of(each.last) == 0)) {
        std::tie(from, to) = std::pair(midnight(from), midnight(to) + seconds_in_a_day);
      } else if (clock_of(each.last) >= last_minute) {
        to += seconds_in_a_day - clock_of(each.last);
      }
      closed.push_back({scale.ticks_of_seconds(from), scale.ticks_of_seconds(to) - 1});
    });
  }
  return closed;
}

}  // namespace batchsim
