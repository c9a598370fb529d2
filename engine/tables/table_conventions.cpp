#include "tables/table_conventions.hpp"

#include <algorithm>
#include <limits>

#include "model/text.hpp"

namespace batchsim {
namespace {

/// What a column of dates looks like in one order.
struct OrderTrial {
  std::string objection;  // The first cell that another order can read and this one cannot.
  double first = std::numeric_limits<double>::max();
  double last = std::numeric_limits<double>::lowest();

  bool possible() const { return objection.empty(); }
  double span() const { return last - first; }
};

bool is_whole(Decimal value) { return to_whole(value).value_or(Rounded{}).exact; }

}  // namespace

Decimal TableConventions::marked_number(std::string_view cell, bool whole) {
  const auto either = read_cell_number(cell);
  if (!either) refuse("{} {}", quote(cell), why_no_number(cell));
  if (cell.find_first_of(".,") == std::string_view::npos) return *either;
  if (!mark_ && !mark_surveyed_) mark_ = survey_mark();
  mark_surveyed_ = true;
  if (!mark_) {  // No cell settles it, so this one is like 1,234 or 1.234.
    const bool has_point = cell.find('.') != std::string_view::npos;
    const Decimal fraction =
        *read_cell_number(cell, has_point ? DecimalMark::point : DecimalMark::comma);
    if (has_point && table_.traits().decimal_point) {
      mark_ = DecimalMark::point;
    } else if (whole && !is_whole(fraction)) {
      mark_ = has_point ? DecimalMark::comma : DecimalMark::point;
    } else {
      throw TableError(
          fmt::format("the mark in {} could be a decimal mark or could group thousands",
                      quote(cell)),
          {"orders.decimal", "point|comma"});
    }
  }
  const auto value = read_cell_number(cell, *mark_);
  if (!value)
    refuse("{} is not a number with a decimal {}, as the table has", quote(cell),
           name_of(*mark_, decimal_mark_names));
  return *value;
}

/// Those whose instants are written as dates, or those whose instants are numbers.
std::vector<std::size_t> TableConventions::time_columns(bool as_text) const {
  std::vector<std::size_t> found;
  const TableColumns& columns = table_.columns;
  for (const auto& column : {std::optional(columns.time), columns.due, columns.shipped}) {
    if (column && (column->format == TimeFormat::date) == as_text) found.push_back(column->index);
  }
  return found;
}

std::optional<DecimalMark> TableConventions::survey_mark() const {
  std::vector<std::size_t> numbers = time_columns(false);
  for (const auto& column :
       {table_.columns.count, table_.columns.processing, table_.columns.load}) {
    if (column) numbers.push_back(*column);
  }
  std::optional<DecimalMark> mark;
  table_.survey([&](const Rows& row) {
    for (const std::size_t column : numbers) mark = mark ? mark : mark_shown_by(row.cell(column));
    return !mark;
  });
  return mark;
}

ClockForm TableConventions::clock_form(std::size_t column) {
  const auto [form, added] = clock_forms_.try_emplace(column, ClockForm::share_of_day);
  if (!added) return form->second;
  ClockForm& widest = form->second;
  std::string dotted;
  bool decimal = false;
  table_.survey([&](const Rows& row) {
    const std::string_view cell = row.cell(column);
    const auto least = least_clock_form(cell);
    if (least) widest = std::max(widest, *least);
    if (least && is_dotted_clock(cell)) dotted = cell;
    decimal = decimal ||
              (least && has_part(cell, ".") && !is_dotted_clock(cell) && !cell.ends_with(".00"));
    return true;
  });
  if (widest == ClockForm::hours && !dotted.empty() && !decimal)
    throw TableError(fmt::format(
        "{} could be decimal hours, or hours and minutes; write it with a colon", quote(dotted)));
  return widest;
}

DateOrder TableConventions::date_order() {
  if (!order_) order_ = survey_date_order();
  order_used_ = true;
  return *order_;
}

DateOrder TableConventions::survey_date_order() const {
  std::array<OrderTrial, 3> readings;
  bool day_matters = false;
  const auto weigh = [&](std::string_view cell, Count line) {
    const auto date = read_date(cell);
    if (!date || date->order) return;
    std::array<std::optional<Decimal>, 3> values;
    for (std::size_t i = 0; i < 3; ++i)
      values.at(i) = seconds_since_1970(*date, static_cast<DateOrder>(i));
    if (!values[0] && !values[1] && !values[2]) return;
    day_matters = day_matters || date->fields[0] != date->fields[1];
    for (std::size_t i = 0; i < 3; ++i) {
      OrderTrial& reading = readings.at(i);
      if (const auto& value = values.at(i)) {
        reading.first = std::min(reading.first, to_double(*value));
        reading.last = std::max(reading.last, to_double(*value));
      } else if (reading.possible()) {
        reading.objection = fmt::format("{} on line {}", quote(cell), line);
      }
    }
  };
  const std::vector<std::size_t> dates = time_columns(true);
  table_.survey([&](const Rows& row) {
    for (const std::size_t column : dates) weigh(row.cell(column), row.line());
    return true;
  });

  const auto& [dmy, mdy, ymd] = readings;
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
  if (dmy.possible() && mdy.possible() && day_matters) {
    throw stop("the dates could be day first or month first, since no day is over 12", "dmy|mdy");
  }
  // Read with the year last, the days of 24-02-03 would be years, and spread over decades.
  if (ymd.possible() && ymd.span() < (dmy.possible() ? dmy : mdy).span()) {
    throw stop("the two-digit year could come first or last", "ymd|dmy|mdy");
  }
  return dmy.possible() ? DateOrder::dmy : DateOrder::mdy;
}

}  // namespace batchsim
