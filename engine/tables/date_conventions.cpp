#include "tables/date_conventions.hpp"

#include <bitset>

#include "base/text.hpp"
#include "tables/placeholder.hpp"

namespace batchsim {
namespace {

DateText swapped(DateText date) {
  std::swap(date.fields[1], date.fields[2]);
  return date;
}

/// The order of a column's text, if its converted dates seem to be swapped: they all have a day up
/// to 12, the rest all have a later one, and swapping does not spread them further apart.
std::optional<DateOrder> order_before_conversion(const OrderTable& table, std::size_t column) {
  OrderTrial as_read;
  OrderTrial mended;
  std::optional<DateOrder> order;
  bool fits = true;
  bool matters = false;
  table.survey([&](const Rows& row) {
    const auto date = read_date(row.cell(column));
    if (!date || is_placeholder(row.cell(column))) return true;
    const auto [first, second, third] = date->fields;
    const bool converted = date->order == DateOrder::ymd;
    if (!converted) order = first > 12 ? DateOrder::dmy : DateOrder::mdy;
    const auto seconds = seconds_since_1970(*date, order.value_or(DateOrder::ymd));
    const auto other = converted ? seconds_since_1970(swapped(*date), DateOrder::ymd) : seconds;
    fits = seconds && other && (converted || (!date->order && std::max(first, second) > 12));
    if (!seconds || !other) return false;
    matters = matters || (converted && second != third);
    as_read.add(*seconds);
    mended.add(*other);
    return fits;
  });
  return fits && matters && mended.span() <= as_read.span() ? order : std::nullopt;
}

}  // namespace

template <class Visit>
void DateConventions::for_each_date(Visit visit) const {
  for (const OrderTable& table : tables_) {
    table.survey([&, columns = table.columns.times(true)](const Rows& row) {
      for (const std::size_t column : columns) {
        if (const auto date = read_any_date(row.cell(column)))
          visit(*date, row.cell(column), row.line());
      }
      return true;
    });
  }
}

Decimal DateConventions::seconds_of(DateText date, const TimeColumn& column, std::string_view cell,
                                    std::optional<Decimal> placed) {
  const DateOrder used = date.order ? *date.order : order();
  if (date.order == DateOrder::ymd && is_half_converted(column)) date = swapped(date);
  if (!date.has_year && placed) {
    // The date gets the first year that does not put it well before its order.
    constexpr double a_month = 31 * 86'400;
    const double earliest = to_double(*placed) - a_month;
    date.fields[2] = 1969 + static_cast<int>(std::floor(earliest / (365.25 * 86'400)));
    for (const int last = date.fields[2] + 3; date.fields[2] < last; ++date.fields[2]) {
      const auto seconds = seconds_since_1970(date, used);
      if (seconds && to_double(*seconds) >= earliest) break;
    }
  } else if (!date.has_year) {
    if (!start_) start_ = survey_year();
    date.fields[2] =
        start_->year + (date.fields[used == DateOrder::dmy ? 1 : 0] < start_->month ? 1 : 0);
  }
  const auto seconds = seconds_since_1970(date, used);
  if (!seconds)
    refuse("{} is not a day of the calendar, read as {}", quote(cell),
           name_of(used, date_order_names));
  return *seconds;
}

/// Without the setting, `survey_order` stops the reading instead.
bool DateConventions::is_half_converted(const TimeColumn& column) {
  if (!settings_.date_order) return false;
  const auto [known, added] = half_converted_.try_emplace(&column);
  for (auto table = tables_.begin(); added && table != tables_.end(); ++table) {
    if (table->columns.owns(column))
      known->second = order_before_conversion(*table, column.index) == settings_.date_order;
  }
  return known->second;
}

DateOrder DateConventions::order() {
  if (order_ || (order_ = settings_.date_order)) return *order_;
  for (const OrderTable& table : tables_) {
    for (const std::size_t column : table.columns.times(true)) {
      const auto written = order_before_conversion(table, column);
      if (!written) continue;
      throw TableError(
          fmt::format("a spreadsheet seems to have converted half of column {}: its days over 12 "
                      "are still text, and the other dates have day and month swapped",
                      table.sample.title(column)),
          {"orders.date_order",
           fmt::format("{} to mend that", name_of(*written, date_order_names))});
    }
  }
  return *(order_ = survey_order());
}

DateOrder DateConventions::survey_order() const {
  DateOrderSurvey survey;
  for_each_date([&](const DateText& date, std::string_view cell, Count line) {
    if (!date.order) survey.add(date, cell, fmt::format("line {}", line));
  });
  return survey.order();
}

void DateOrderSurvey::add(const DateText& date, std::string_view cell, std::string_view place) {
  if (date.order) return;
  std::array<std::optional<Decimal>, 3> values;
  for (std::size_t i = 0; i < 3; ++i)
    values.at(i) = seconds_since_1970(date, static_cast<DateOrder>(i));
  if (!date.has_year) values[2].reset();
  if (!values[0] && !values[1] && !values[2]) return;
  day_matters_ = day_matters_ || date.fields[0] != date.fields[1];
  for (std::size_t i = 0; i < 3; ++i) {
    OrderTrial& reading = readings_.at(i);
    if (const auto& value = values.at(i)) {
      reading.add(*value);
    } else if (reading.possible()) {
      reading.objection = fmt::format("{} on {}", quote(cell), place);
    }
  }
}

DateOrder DateOrderSurvey::order() const {
  const auto& [dmy, mdy, ymd] = readings_;
  const auto stop = [](const std::string& why, const char* orders) {
    return TableError(why, {"orders.date_order", orders});
  };
  if (!dmy.possible() && !mdy.possible()) {
    if (ymd.possible()) return DateOrder::ymd;
    throw stop(
        fmt::format("the dates have no one order: {} is not day first, and {} is not month first",
                    dmy.objection, mdy.objection),
        "dmy|mdy");
  }
  if (dmy.possible() && mdy.possible() && day_matters_) {
    throw stop("the dates could be day first or month first, since no day is over 12", "dmy|mdy");
  }
  // Read with the year last, the days of 24-02-03 would be years, and spread over decades.
  if (ymd.possible() && ymd.span() < (dmy.possible() ? dmy : mdy).span()) {
    throw stop("the two-digit year could come first or last", "ymd|dmy|mdy");
  }
  return dmy.possible() ? DateOrder::dmy : DateOrder::mdy;
}

/// The orders start after the longest run of months that have none.
DateConventions::Start DateConventions::survey_year() {
  std::bitset<12> months;
  bool leap_day = false;
  for_each_date([&](const DateText& date, std::string_view cell, Count /*line*/) {
    if (date.has_year && !settings_.year && !is_placeholder(cell))
      throw TableError(
          fmt::format("some dates have no year, and others have one, such as {}", quote(cell)),
          {"orders.year", "YEAR"});
    if (date.has_year) return;
    const std::size_t place = (date.order ? *date.order : order()) == DateOrder::dmy ? 1 : 0;
    const int month = date.fields.at(place);
    if (month >= 1 && month <= 12) months.set(static_cast<std::size_t>(month - 1));
    leap_day = leap_day || (month == 2 && date.fields.at(1 - place) == 29);
  });
  Start start;
  for (std::size_t month = 0, longest = 0; month < 12; ++month) {
    std::size_t gap = 0;
    while (gap < 11 && !months[(month + 11 - gap) % 12]) ++gap;
    if (!months[month] || gap <= longest) continue;
    longest = gap;
    start.month = static_cast<int>(month) + 1;
  }
  const auto place = [&](std::size_t month) {
    return (month + 13 - static_cast<std::size_t>(start.month)) % 12;
  };
  for (std::size_t month = 0; month < 12; ++month)
    start.spans_february =
        start.spans_february || (months[month] && !leap_day && place(month) > place(1));
  start.year = settings_.year.value_or(!leap_day ? 2001 : start.month <= 2 ? 2000 : 1999);
  return start;
}

std::vector<Note> DateConventions::notes() const {
  std::vector<Note> notes;
  if (const auto year = assumed_year())
    notes.push_back({fmt::format(
        "the dates have no year, and are shown as if they began in {}; no figure depends on that",
        *year)});
  if (std::ranges::any_of(half_converted_, [](const auto& column) { return column.second; }))
    notes.push_back(
        {"a spreadsheet had swapped day and month in the dates that it converted; they are swapped "
         "back"});
  return notes;
}

}  // namespace batchsim
