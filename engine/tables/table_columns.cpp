#include "tables/table_columns.hpp"

#include <algorithm>
#include <map>

#include "base/text.hpp"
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

/// A column that seems to name orders, and names one twice at the same time.
std::optional<std::size_t> repeating_order_column(const TableSample& sample, std::size_t time) {
  for (std::size_t i = 0; i < sample.kinds.size(); ++i) {
    const std::string key = column_key(sample.name(i));
    const bool named =
        is_one_of(key, "name id reference ref vbeln") ||
        (has_one_of(key, "order invoice auftrag bestell commande pedido") &&
         !has_one_of(key,
                     "status type line item total qty quant date time priority channel source"));
    if (!named || i == time || suggests_count(key)) continue;
    std::map<std::string_view, std::string_view> times;
    bool repeats = false;
    for (const SampleRow& row : sample.rows) {
      const auto [first, added] = times.emplace(row.cell(i), row.cell(time));
      repeats = repeats || (!added && !row.cell(i).empty() &&
                            (first->second == row.cell(time) || key != "name"));
    }
    if (repeats) return i;
  }
  return std::nullopt;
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
         column == processing || column == load || column == shipment || column == priority ||
         in(due) || in(shipped) || in(ready);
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
    refuse("an order column makes the lines of an order count once, so it excludes a count column");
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
                       .shipment = find(settings.shipment_column),
                       .priority = find(settings.priority_column)};
  for (const std::string& name : settings.lane_columns)
    columns.lanes.push_back(find_column(sample, name));
  const auto named = named_time(sample, settings.time_columns);
  columns.time = named ? *named : guess_time(sample, columns, settings.needs_no_order_time);
  find_formats(sample, settings, unit, columns);
  return columns;
}

std::vector<Note> column_hints(const TableSample& sample, const TableColumns& columns,
                               const TableSettings& settings) {
  std::vector<Note> notes;
  if (const std::size_t time = columns.time.index;
      settings.time_columns.empty() && !columns.dated() && sample.header &&
      sample.kinds.size() > 1 && !hints_at_time(sample.name(time))) {
    notes.push_back(
        {fmt::format("warning: column {} is taken for the time only because its numbers rise",
                     sample.title(time)),
         {"orders.time_column", "NAME"}});
  }
  const Indices counts = columns_where(
      sample, [&](std::size_t i) { return suggests_count(sample.name(i)) && !columns.takes(i); });
  if (!counts.empty() && !columns.count && !columns.order) {
    notes.push_back(
        {fmt::format("each row is one order; column {} is not used", sample.title(counts[0])),
         {"orders.count_column", sample.title(counts[0])}});
  }
  const auto order = repeating_order_column(sample, columns.time.index);
  if (order && !columns.order && !columns.count && !columns.takes(*order)) {
    notes.push_back(
        {fmt::format(
             "each row is one order, but column {} repeats, as if rows were an order's lines",
             sample.title(*order)),
         {"orders.order_column", sample.title(*order)}});
  }
  for (const auto& [column, key] : {std::pair(std::optional(columns.time), "orders.time_column"),
                                    {columns.due, "orders.due_column"},
                                    {columns.shipped, "orders.shipped_column"},
                                    {columns.ready, "orders.ready_column"}}) {
    if (!column || column->clock || !columns.dated()) continue;
    const Indices sure = clocks_for(sample, columns, column->index, 2);
    const Indices clocks = sure.empty() ? clocks_for(sample, columns, column->index, 1) : sure;
    if (clocks.empty()) continue;
    notes.push_back(
        {fmt::format("column {} has no time of day; column {} could be that, and is not used",
                     sample.title(column->index), sample.title(clocks[0])),
         {key, "NAME, once for the date and once for the time"}});
  }
  const auto number = read_cell_number(sample.rows.front().cell(columns.time.index));
  for (const TimeFormat format : {TimeFormat::epoch_s, TimeFormat::epoch_ms, TimeFormat::serial}) {
    if (columns.dated() || settings.time_format || !number || !in_usual_range(*number, format))
      continue;
    notes.push_back({fmt::format("the times are read as plain numbers, but could be {}",
                                 name_of(format, time_format_words)),
                     {"orders.time_format", std::string(name_of(format, time_format_names))}});
  }
  return notes;
}

}  // namespace batchsim
