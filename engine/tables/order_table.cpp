#include "tables/order_table.hpp"

#include "base/text.hpp"
#include "tables/open_table.hpp"

namespace batchsim {
namespace {

std::optional<std::string> any_named_column(const TableSettings& settings) {
  if (!settings.time_columns.empty()) return settings.time_columns[0];
  for (const auto& name : {settings.count_column, settings.order_column}) {
    if (name) return name;
  }
  return settings.lane_columns.empty() ? settings.processing_column : settings.lane_columns[0];
}

/// A cover has a date or two and no header over them. A pivot table says what it sums up.
Fit fit_for_orders(RowSource& sheet, const TableSettings& settings, std::optional<Unit> unit) try {
  const TableSample sample = sample_table(sheet, any_named_column(settings));
  const std::size_t time = find_columns(sample, settings, unit).time.index;
  const auto timed = std::ranges::count_if(
      sample.rows, [&](const SampleRow& row) { return is_value(kind_of(row.cell(time))); });
  if (timed == 0) return Fit::no;
  const bool pivot =
      sample.header && std::ranges::any_of(sample.header->cells, [](const std::string& name) {
        const std::string text = lower_case(name);
        return text == "row labels" || text == "zeilenbeschriftungen" ||
               text.starts_with("sum of ") || text.starts_with("count of ");
      });
  const bool named = !sample.name(time).empty() && 2 * timed >= std::ssize(sample.rows);
  return !pivot && (named || timed >= 10) ? Fit::yes : Fit::perhaps;
} catch (const TableError&) {
  return Fit::yes;  // The sheet only needs a setting.
} catch (const InputError&) {
  return Fit::no;
}

}  // namespace

OrderTable::OrderTable(const std::string& path, const TableSettings& given,
                       std::optional<Unit> unit)
    : OrderTable(open_table(path, given,
                            [&](RowSource& sheet) { return fit_for_orders(sheet, given, unit); }),
                 given) {}

OrderTable::OrderTable(std::shared_ptr<RowSource> rows, TableSettings given)
    : source(std::move(rows)),
      settings(std::move(given)),
      sample(sample_table(*source, any_named_column(settings))) {}

void OrderTable::find_columns(std::optional<Unit> unit) {
  try {
    columns = batchsim::find_columns(sample, settings, unit);
  } catch (const InputError& error) {
    throw doubting_the_sheet(error.at(traits().name));
  }
}

InputError OrderTable::doubting_the_sheet(const InputError& error) const {
  if (traits().notes.empty()) return error;
  const Note& note = traits().notes[0];
  return InputError(fmt::format("{}; {}", error.what(), note.text), note.remedy);
}

void OrderTable::survey(const std::function<bool(const Rows&)>& visit) const {
  try {
    for (const std::unique_ptr<Rows> rows = open(); rows->next() && visit(*rows);) continue;
  } catch (const InputError& error) {
    throw TableError(error.what(), error.remedy());
  }
}

}  // namespace batchsim
