#include "tables/order_table.hpp"

namespace batchsim {
namespace {

std::optional<std::string> any_named_column(const TableSettings& settings) {
  if (!settings.time_columns.empty()) return settings.time_columns[0];
  for (const auto& name : {settings.count_column, settings.order_column, settings.lane_column}) {
    if (name) return name;
  }
  return settings.processing_column;
}

}  // namespace

OrderTable::OrderTable(std::unique_ptr<RowSource> rows, TableSettings given)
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
