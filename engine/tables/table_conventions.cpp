#include "tables/table_conventions.hpp"

#include <algorithm>
#include <limits>

#include "base/text.hpp"
#include "tables/load_unit.hpp"
#include "tables/placeholder.hpp"

namespace batchsim {
namespace {

bool is_whole(Decimal value) { return to_whole(value).value_or(Rounded{}).exact; }

}  // namespace

DecimalMark unsettled_mark(std::string_view cell, const TableTraits& traits, bool whole) {
  const bool has_point = has_part(cell, ".");
  if (has_point && traits.decimal_point) return DecimalMark::point;
  const auto fraction = read_cell_number(cell, has_point ? DecimalMark::point : DecimalMark::comma);
  if (whole && fraction && !is_whole(*fraction))
    return has_point ? DecimalMark::comma : DecimalMark::point;
  throw TableError(
      fmt::format("the mark in {} could be a decimal mark or could group thousands", quote(cell)),
      {"orders.decimal", "point|comma"});
}

Decimal TableConventions::marked_number(std::string_view cell, bool whole) {
  const auto either = read_cell_number(cell);
  if (!either) refuse("{} {}", quote(cell), why_no_number(cell));
  if (cell.find_first_of(".,") == std::string_view::npos) return *either;
  if (!mark_ && !mark_surveyed_) mark_ = survey_mark();
  mark_surveyed_ = true;
  if (!mark_) mark_ = unsettled_mark(cell, table_.traits(), whole);
  const auto value = read_cell_number(cell, *mark_);
  if (!value)
    refuse("{} is not a number with a decimal {}, as the table has", quote(cell),
           name_of(*mark_, decimal_mark_names));
  return *value;
}

std::optional<DecimalMark> TableConventions::survey_mark() const {
  std::vector<std::size_t> numbers = table_.columns.times(false);
  for (const auto& column : {table_.columns.count, table_.columns.processing, table_.columns.load,
                             table_.columns.priority}) {
    if (column) numbers.push_back(*column);
  }
  std::optional<DecimalMark> mark;
  table_.survey([&](const Rows& row) {
    for (const std::size_t column : numbers) {
      const std::string_view cell = row.cell(column);
      mark = mark ? mark
                  : mark_shown_by(column == table_.columns.load ? without_unit(cell).number : cell);
    }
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

bool TableConventions::holds_only_midnights(const TimeColumn& column) {
  if (column.clock) return false;
  const auto [known, added] = midnights_.try_emplace(column.index, true);
  if (added && !column.days_only) {
    table_.survey([&, &all = known->second](const Rows& row) {
      const auto date = read_any_date(row.cell(column.index));
      all = !date || !date->time || date->time->nanoseconds == 0 ||
            is_placeholder(row.cell(column.index));
      return all;
    });
  }
  return known->second;
}

}  // namespace batchsim
