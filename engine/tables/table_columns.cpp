#include "tables/table_columns.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "model/error.hpp"
#include "model/text.hpp"

namespace batchsim {
namespace {

using Indices = std::vector<std::size_t>;

std::string_view name_at(const TableSample& sample, std::size_t column) {
  return sample.header ? std::string_view(sample.header->cells[column]) : "";
}

template <class Test>
Indices columns_where(const TableSample& sample, Test test) {
  Indices columns;
  for (std::size_t column = 0; column < sample.kinds.size(); ++column) {
    if (test(column)) columns.push_back(column);
  }
  return columns;
}

std::string titles(const TableSample& sample, const Indices& columns) {
  constexpr std::size_t most = 8;
  std::vector<std::string> names;
  for (const std::size_t column : columns) names.push_back(sample.title(column));
  if (names.size() > most) {
    names.resize(most);
    names.emplace_back("...");
  }
  return fmt::to_string(fmt::join(names, ", "));
}

/// By its name, or by its number from 1.
std::size_t find_column(const TableSample& sample, const std::string& name) {
  Indices found = columns_where(sample, [&](std::size_t i) { return name_at(sample, i) == name; });
  if (const std::string key = column_key(name); found.empty() && !key.empty()) {
    found =
        columns_where(sample, [&](std::size_t i) { return column_key(name_at(sample, i)) == key; });
  }
  if (found.size() == 1) return found[0];
  if (found.size() > 1)
    refuse("several columns are called {}; name one by its number", quote(name));
  if (read_decimal(name)) {
    return in_context("the column number", [&] {
      return static_cast<std::size_t>(parse_count(name, 1, std::ssize(sample.kinds)) - 1);
    });
  }
  if (!sample.header)
    refuse("there is no header, so no column {}; name it by its number", quote(name));
  refuse_unknown("column", name, sample.header->cells);
}

bool suggests_count(std::string_view name) {
  const std::string key = column_key(name);
  return key == "count" || key == "counts" || key == "orders" || key == "qty" || key == "units" ||
         key.starts_with("quantity");
}

bool suggests_other(std::string_view name) {
  const std::string key = column_key(name);
  return suggests_count(name) ||
         std::ranges::any_of(std::array{"id", "no", "nr", "number", "order", "invoice", "code",
                                        "price", "amount", "total"},
                             [&](std::string_view ending) { return key.ends_with(ending); });
}

/// Dates come first, then names, and then a column of numbers if it is the only one.
Indices time_candidates(const TableSample& sample, const TableColumns& taken) {
  const auto free_where = [&](auto test) {
    return columns_where(sample, [&](std::size_t i) {
      return i != taken.count && i != taken.order && i != taken.lane && i != taken.processing &&
             test(sample.kinds[i], name_at(sample, i));
    });
  };
  using enum CellKind;
  if (std::ranges::count(sample.kinds, date) > 0) {
    return free_where([](CellKind kind, std::string_view name) {
      return kind == date || (kind == number && suggests_time(name) == 2);
    });
  }
  for (const int strength : {2, 1}) {
    Indices named = free_where(
        [&](CellKind, std::string_view name) { return suggests_time(name) == strength; });
    if (!named.empty()) return named;
  }
  if (sample.kinds.size() == 1) return {0};
  return free_where(
      [](CellKind kind, std::string_view name) { return kind == number && !suggests_other(name); });
}

/// Whether every cell of the sample that is a number passes the test, and there is one.
template <class Test>
bool all_numbers(const TableSample& sample, std::size_t column, Test test) {
  bool any = false;
  for (const Record& row : sample.rows) {
    const auto number =
        column < row.cells.size() ? read_cell_number(row.cells[column]) : std::nullopt;
    if (number && !test(row.cells[column], *number)) return false;
    any = any || number;
  }
  return any;
}

bool only_midnights(const TableSample& sample, std::size_t column) {
  return std::ranges::none_of(sample.rows, [&](const Record& row) {
    const auto date = column < row.cells.size() ? read_date(row.cells[column]) : std::nullopt;
    return date && date->time && date->time->nanoseconds > 0;
  });
}

void find_time(const TableSample& sample, TableColumns& columns) {
  const Remedy remedy{"orders.time_column", "NAME"};
  const Indices found = time_candidates(sample, columns);
  if (found.empty()) {
    refuse(remedy, "no column looks like a release time; the columns are {}",
           titles(sample, columns_where(sample, [](std::size_t) { return true; })));
  }
  if (found.size() > 1)
    refuse(remedy, "several columns could be the release time: {}", titles(sample, found));
  columns.time = found[0];
  if (sample.kinds[columns.time] != CellKind::date || !only_midnights(sample, columns.time)) return;
  const Indices clocks = columns_where(
      sample, [&](std::size_t i) { return sample.kinds[i] == CellKind::time_of_day; });
  if (clocks.size() > 1) {
    refuse(Remedy{remedy.key, "NAME, once for the date and once for the time"},
           "several columns could be the time of day: {}", titles(sample, clocks));
  }
  if (!clocks.empty()) columns.time_of_day = clocks[0];
}

/// Numbers can be dates in disguise. A name or a unit has to say so; if only their size does, the
/// user has to.
TimeFormat find_format(const TableSample& sample, const TableColumns& columns,
                       std::optional<Unit> unit) {
  const std::size_t column = columns.time;
  if (sample.kinds[column] == CellKind::date || columns.time_of_day) return TimeFormat::date;
  const auto all_usual = [&](TimeFormat format) {
    return all_numbers(sample, column, [&](std::string_view, Decimal value) {
      return in_usual_range(value, format);
    });
  };
  const auto ambiguous = [&](std::string_view what, std::string_view format) {
    refuse(Remedy{"orders.time_format", fmt::format("{}|number", format)},
           "column {} could hold {} or plain numbers", sample.title(column), what);
  };
  const std::string key = column_key(name_at(sample, column));
  const bool called_date = key.find("date") != std::string::npos;
  const bool called_epoch = called_date || key.find("stamp") != std::string::npos ||
                            key.find("epoch") != std::string::npos ||
                            key.find("unix") != std::string::npos;

  if (all_numbers(sample, column, [](std::string_view cell, Decimal) {
        const auto date = read_date(cell);
        return date && date->fields[0] / 100 >= 19 && date->fields[0] / 100 <= 20 &&
               seconds_since_1970(*date, DateOrder::ymd);
      })) {
    if (!called_date) ambiguous("dates such as 20240131", "date");
    return TimeFormat::date;
  }
  if ((unit || called_epoch) && all_usual(TimeFormat::epoch_ms)) return TimeFormat::epoch_ms;
  if ((unit || called_epoch) && all_usual(TimeFormat::epoch_s)) {
    if (unit == Unit::ms) ambiguous("epoch seconds", "epoch-s");
    return TimeFormat::epoch_s;
  }
  if ((unit || called_date) && all_usual(TimeFormat::serial)) {
    if (!called_date && unit != Unit::d) ambiguous("a spreadsheet's serial dates", "serial");
    return TimeFormat::serial;
  }
  return called_date && sample.kinds[column] != CellKind::number ? TimeFormat::date
                                                                 : TimeFormat::number;
}

}  // namespace

bool in_usual_range(Decimal value, TimeFormat format) {
  const double size = to_double(value);
  switch (format) {  // From about 1980 to 2100.
    case TimeFormat::epoch_s:
      return size >= 3e8 && size < 4.2e9;
    case TimeFormat::epoch_ms:
      return size >= 3e11 && size < 4.2e12;
    case TimeFormat::serial:
      return size >= 29'000 && size < 74'000;
    default:
      return true;
  }
}

std::optional<std::size_t> likely_count_column(const TableSample& sample) {
  const Indices found =
      columns_where(sample, [&](std::size_t i) { return suggests_count(name_at(sample, i)); });
  return found.empty() ? std::nullopt : std::optional(found[0]);
}

TableColumns find_columns(const TableSample& sample, const TableSettings& settings,
                          std::optional<Unit> unit) {
  if (settings.count_column && settings.order_column) {
    refuse("an order column makes the lines of an order count once, so it excludes a count column");
  }
  const auto find = [&](const std::optional<std::string>& name) {
    return name ? std::optional(find_column(sample, *name)) : std::nullopt;
  };
  TableColumns columns;
  columns.count = find(settings.count_column);
  columns.order = find(settings.order_column);
  columns.lane = find(settings.lane_column);
  columns.processing = find(settings.processing_column);
  if (settings.time_columns.empty()) {
    find_time(sample, columns);
  } else {
    columns.time = find_column(sample, settings.time_columns[0]);
  }
  if (settings.time_columns.size() == 2) {
    columns.time_of_day = find_column(sample, settings.time_columns[1]);
    if (sample.kinds[columns.time] == CellKind::time_of_day)
      std::swap(columns.time, *columns.time_of_day);
  }
  columns.format =
      settings.time_format ? *settings.time_format : find_format(sample, columns, unit);
  if (columns.time_of_day && columns.format != TimeFormat::date) {
    refuse("a column with the time of day needs one with dates beside it");
  }
  return columns;
}

}  // namespace batchsim
