#include "tables/table_columns.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "tables/load_unit.hpp"
#include "tables/time_evidence.hpp"

namespace batchsim {
namespace {

using Indices = std::vector<std::size_t>;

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
  return joined(names, ", ");
}

/// Dates come first, then names, and then numbers that run as times do.
Indices time_candidates(const TableSample& sample, const TableColumns& taken) {
  const auto free_where = [&](auto test) {
    Indices found =
        columns_where(sample, [&](std::size_t i) { return !taken.takes(i) && test(i); });
    const Indices all = found;
    std::erase_if(found, [&](std::size_t i) {  // A date's clock is not its rival.
      return std::ranges::any_of(all, [&](std::size_t date) {
        return holds_only_days(sample, date) && looks_like_clock(sample, i, date) == 2;
      });
    });
    return found;
  };
  const auto is = [&](std::size_t i, CellKind kind) { return sample.kinds[i] == kind; };
  const auto strength = [&](std::size_t i) { return suggests_time(sample.name(i)); };
  if (!free_where([&](std::size_t i) { return is(i, CellKind::date); }).empty()) {
    return free_where([&](std::size_t i) {
      return is(i, CellKind::date) || (is(i, CellKind::number) && strength(i) == 2);
    });
  }
  Indices named = free_where([&](std::size_t i) { return strength(i) > 0; });
  if (std::ranges::count(named, 2, strength) > 0)
    std::erase_if(named, [&](std::size_t i) { return strength(i) < 2; });
  if (!named.empty()) return named;
  if (sample.kinds.size() == 1) return {0};
  return free_where(
      [&](std::size_t i) { return is(i, CellKind::number) && runs_like_time(sample, i); });
}

Indices clocks_for(const TableSample& sample, const TableColumns& taken, std::size_t date,
                   int least) {
  if (!holds_only_days(sample, date)) return {};
  return columns_where(sample, [&](std::size_t i) {
    return !taken.takes(i) && i != taken.time.clock && looks_like_clock(sample, i, date) >= least;
  });
}

TimeColumn guess_time(const TableSample& sample, const TableColumns& taken,
                      bool needs_no_order_time) {
  const Remedy remedy{"orders.time_column", "NAME"};
  const Indices found = time_candidates(sample, taken);
  if (needs_no_order_time && taken.shipped) {
    const auto could_go_with_it = [&, kind = sample.kinds[taken.shipped->index]](std::size_t i) {
      return kind != CellKind::date || sample.kinds[i] == kind;
    };
    if (std::ranges::none_of(found, could_go_with_it)) return *taken.shipped;
  }
  if (found.empty()) {
    refuse(remedy, "no column looks like a release time; the columns are {}",
           titles(sample, columns_where(sample, [](std::size_t) { return true; })));
  }
  if (found.size() > 1)
    throw TableError("several columns could be the release time: " + titles(sample, found), remedy);
  const Indices clocks = clocks_for(sample, taken, found[0], 2);
  if (clocks.size() > 1) {
    refuse(Remedy{remedy.key, "NAME, once for the date and once for the time"},
           "several columns could be the time of day: {}", titles(sample, clocks));
  }
  return {found[0], clocks.empty() ? std::nullopt : std::optional(clocks[0])};
}

std::optional<TimeColumn> named_time(const TableSample& sample,
                                     const std::vector<std::string>& names) {
  if (names.empty()) return std::nullopt;
  TimeColumn column{find_column(sample, names[0])};
  if (names.size() == 1) return column;
  std::size_t clock = find_column(sample, names[1]);
  if (sample.kinds[column.index] == CellKind::time_of_day ||
      (holds_only_days(sample, clock) && !holds_only_days(sample, column.index)))
    std::swap(column.index, clock);
  column.clock = clock;
  return column;
}

void find_formats(const TableSample& sample, const TableSettings& settings,
                  std::optional<Unit> unit, TableColumns& columns) {
  TimeColumn& time = columns.time;
  time.format = settings.time_format
                    ? *settings.time_format
                    : find_format(sample, time.index, unit, time.clock.has_value());
  for (TimeColumn* column :
       {&time, columns.due ? &*columns.due : nullptr, columns.shipped ? &*columns.shipped : nullptr,
        columns.ready ? &*columns.ready : nullptr}) {
    if (column == nullptr) continue;
    if (column != &time && columns.dated()) {
      const bool alike =
          settings.time_format && sample.kinds[column->index] == sample.kinds[time.index];
      column->format = alike ? time.format : find_format(sample, column->index, unit, true);
    }
    if (column->clock && !columns.dated())
      refuse("a column with the time of day needs one with dates beside it");
    column->days_only = columns.dated() && !column->clock && holds_only_days(sample, column->index);
  }
}

/// A column of units that stands beside the loads, or has their title in its own.
std::optional<std::size_t> unit_column_for(const TableSample& sample, std::size_t load) {
  Indices found = columns_where(sample, [&](std::size_t i) {
    const std::string key = column_key(sample.name(load));
    const bool goes_with_it = i == load + 1 || i + 1 == load ||
                              (!key.empty() && has_part(column_key(sample.name(i)), key));
    std::ptrdiff_t lead = 0;  // Cells with a unit, less cells with something else.
    for (const SampleRow& row :
         goes_with_it ? std::span(sample.rows) : std::span<const SampleRow>())
      lead += row.cell(i).empty() ? 0 : is_load_unit(row.cell(i)) ? 1 : -4;
    return lead > 0;
  });
  if (found.empty()) return std::nullopt;
  return std::ranges::count(found, load + 1) > 0 ? load + 1 : found[0];
}

}  // namespace

std::vector<std::size_t> TableColumns::times(bool as_text) const {
  std::vector<std::size_t> found;
  for (const auto& column : {std::optional(time), due, shipped, ready}) {
    if (column && (column->format == TimeFormat::date) == as_text) found.push_back(column->index);
  }
  return found;
}

bool TableColumns::takes(std::size_t column) const {
  const auto in = [&](const std::optional<TimeColumn>& other) {
    return other && (other->index == column || other->clock == column);
  };
  return column == count || column == order || std::ranges::count(lanes, column) > 0 ||
         column == processing || column == load || column == load_unit || column == shipment ||
         column == priority || in(due) || in(shipped) || in(ready);
}

std::size_t find_column(const TableSample& sample, const std::string& name) {
  Indices found = columns_where(sample, [&](std::size_t i) { return sample.name(i) == name; });
  if (const std::string key = column_key(name); found.empty() && !key.empty())
    found = columns_where(sample, [&](std::size_t i) { return column_key(sample.name(i)) == key; });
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

TableColumns find_columns(const TableSample& sample, const TableSettings& settings,
                          std::optional<Unit> unit) {
  if (settings.count_column && settings.order_column) {
    refuse(
        "name an order column or a count column, but not both: with an order column, the lines of "
        "an order count as one");
  }
  const auto find = [&](const std::optional<std::string>& name) {
    return name ? std::optional(find_column(sample, *name)) : std::nullopt;
  };
  TableColumns columns{.time = {},
                       .due = named_time(sample, settings.due_columns),
                       .shipped = named_time(sample, settings.shipped_columns),
                       .ready = named_time(sample, settings.ready_columns),
                       .count = find(settings.count_column),
                       .order = find(settings.order_column),
                       .lanes = {},
                       .processing = find(settings.processing_column),
                       .load = find(settings.load_column),
                       .load_unit = {},
                       .shipment = find(settings.shipment_column),
                       .priority = find(settings.priority_column)};
  for (const std::string& name : settings.lane_columns)
    columns.lanes.push_back(find_column(sample, name));
  if (columns.load) columns.load_unit = unit_column_for(sample, *columns.load);
  const auto named = named_time(sample, settings.time_columns);
  columns.time = named ? *named : guess_time(sample, columns, settings.needs_no_order_time);
  find_formats(sample, settings, unit, columns);
  return columns;
}

}  // namespace batchsim
