#include "tables/table_conventions.hpp"

#include <algorithm>
#include <limits>

#include "model/text.hpp"

namespace batchsim {
namespace {

/// What a column of dates looks like in one order.
struct Reading {
  std::string objection;  // The first cell that another order can read and this one cannot.
  double first = std::numeric_limits<double>::max();
  double last = std::numeric_limits<double>::lowest();

  bool possible() const { return objection.empty(); }
  double span() const { return last - first; }
};

bool is_whole(Decimal value) { return to_whole(value).value_or(Rounded{}).exact; }

}  // namespace

TableConventions::TableConventions(TextFile& file, const TableSample& sample,
                                   const TableColumns& columns, const TableSettings& settings)
    : file_(file),
      sample_(sample),
      columns_(columns),
      order_(settings.date_order),
      mark_(settings.decimal) {}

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
    if (has_point && (sample_.separator == ',' || sample_.separator == no_separator)) {
      mark_ = DecimalMark::point;
    } else if (whole && !is_whole(fraction)) {
      mark_ = has_point ? DecimalMark::comma : DecimalMark::point;
    } else {
      throw Ambiguity(fmt::format("the mark in {} could be a decimal mark or could group thousands",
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

std::optional<DecimalMark> TableConventions::survey_mark() const {
  const auto time =
      columns_.format == TimeFormat::date ? std::nullopt : std::optional(columns_.time);
  for (CsvReader reader = sample_.open(file_); reader.next();) {
    for (const std::optional<std::size_t>& column : {time, columns_.count, columns_.processing}) {
      if (const auto mark = column ? mark_shown_by(reader.cell(*column)) : std::nullopt)
        return mark;
    }
  }
  return std::nullopt;
}

DateOrder TableConventions::date_order() {
  if (!order_) order_ = survey_date_order();
  order_used_ = true;
  return *order_;
}

DateOrder TableConventions::survey_date_order() const {
  std::array<Reading, 3> readings;
  bool day_matters = false;
  for (CsvReader reader = sample_.open(file_); reader.next();) {
    const auto date = read_date(reader.cell(columns_.time));
    if (!date || date->order) continue;
    std::array<std::optional<Decimal>, 3> values;
    for (std::size_t i = 0; i < 3; ++i)
      values.at(i) = seconds_since_1970(*date, static_cast<DateOrder>(i));
    if (!values[0] && !values[1] && !values[2]) continue;
    day_matters = day_matters || date->fields[0] != date->fields[1];
    for (std::size_t i = 0; i < 3; ++i) {
      Reading& reading = readings.at(i);
      if (const auto& value = values.at(i)) {
        reading.first = std::min(reading.first, to_double(*value));
        reading.last = std::max(reading.last, to_double(*value));
      } else if (reading.possible()) {
        reading.objection =
            fmt::format("{} on line {}", quote(reader.cell(columns_.time)), reader.line());
      }
    }
  }

  const auto& [dmy, mdy, ymd] = readings;
  const auto stop = [](const std::string& why, const char* orders) {
    return Ambiguity(why, {"orders.date_order", orders});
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
