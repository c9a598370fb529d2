#include "tables/side_table.hpp"

#include <set>

#include "base/text.hpp"
#include "tables/amount.hpp"
#include "tables/row_filter.hpp"
#include "tables/table_conventions.hpp"

namespace batchsim {
namespace {

constexpr std::size_t most_above_a_header = 50;

std::vector<SampleRow> read_side_rows(RowSource& source, std::size_t most) {
  std::vector<SampleRow> rows;
  Count cells = 0;
  for (const std::unique_ptr<Rows> row = source.open(); rows.size() < most && row->next();) {
    const auto place = [&] { return source.traits().place(row->line()); };
    if (!row->fault().empty()) refuse("{}: {}", place(), row->fault());
    SampleRow& kept =
        rows.emplace_back(SampleRow{row->line(), {row->cells().begin(), row->cells().end()}});
    while (!kept.cells.empty() && kept.cells.back().empty()) kept.cells.pop_back();
    if ((cells += std::ssize(kept.cells)) > limits::side_table_cells)
      refuse("{}: the table is over the limit of {} cells", place(),
             grouped(limits::side_table_cells));
    if (kept.cells.empty()) rows.pop_back();
  }
  return rows;
}

/// Among rows that look alike, picks the widest, and then the first. A header that has rows of
/// amounts under it does not give way to a later one.
const SampleRow* find_side_header(std::span<const SampleRow> rows, const SideKind& kind) {
  const SampleRow* best = nullptr;
  std::pair<int, std::ptrdiff_t> most{0, PTRDIFF_MAX};
  for (const SampleRow& row : rows.first(std::min(rows.size(), most_above_a_header))) {
    if (kind.is_data && kind.is_data(row) && best != nullptr) break;
    const std::pair rank(kind.header_score(row),
                         std::ssize(row.cells) - std::ranges::count(row.cells, ""));
    if (best != nullptr && most.second > 1 && rank.first == 0 && has_amounts(row)) break;
    if (rank > most) std::tie(best, most) = std::pair(&row, rank);
    if (kind.is_data && kind.is_data(row) && row.cells.size() <= 1) break;
  }
  return best;
}

}  // namespace

bool has_amounts(const SampleRow& row) {
  constexpr std::size_t longest_unit = 5;
  return std::ranges::count_if(row.cells, [](std::string_view cell) {
           const std::string_view number = first_number(cell);
           return !number.empty() && cell.size() <= number.size() + longest_unit;
         }) > 1;
}

bool is_free_text(std::string_view title) {
  return has_one_of(column_key(title), "note remark comment bemerk hinweis descri");
}

SideTable::SideTable(const std::string& path, const SideKind& kind, const SideSettings& own,
                     const TableSettings& of_orders)
    : given_mark_(of_orders.decimal), ignored_(of_orders.ignored_columns) {
  TableSettings settings;
  settings.provide = of_orders.provide;
  settings.sheet = own.sheet;
  settings.unpacked_gibibytes = of_orders.unpacked_gibibytes;
  settings.sheet_key = kind.key.empty() ? "" : kind.key + "_sheet";
  settings.encoding = of_orders.encoding;
  settings.encoding_is_a_hint = true;
  const auto source = open_table(path, settings, [&](RowSource& sheet) {
    const std::vector<SampleRow> first = read_side_rows(sheet, most_above_a_header);
    const SampleRow* top = find_side_header(first, kind);
    if (kind.is_data) return std::ranges::any_of(first, kind.is_data) ? Fit::rival : Fit::no;
    return top == nullptr ? Fit::no : kind.is_sure(*top) ? Fit::yes : Fit::rival;
  });
  traits_ = source->traits();
  rows = read_side_rows(*source, SIZE_MAX);
  if (const SampleRow* top =
          traits_.headed && !rows.empty() ? rows.data() : find_side_header(rows, kind)) {
    header = *top;
    above.assign(rows.cbegin(), rows.cbegin() + (top - rows.data()));
    rows.erase(rows.begin(), rows.begin() + std::ssize(above) + 1);
  }
  std::size_t columns = header ? header->cells.size() : 0;
  for (const SampleRow& row : rows) columns = std::max(columns, row.cells.size());
  kinds.resize(columns);
  if (header) header->cells.resize(columns);
}

std::string SideTable::place(const SampleRow& row, std::size_t column) const {
  return header ? fmt::format("{}: column {}", place(row.line), title(column)) : place(row.line);
}

bool SideTable::is_ignored(std::size_t column) const {
  return std::ranges::any_of(ignored_, [&](const std::string& given) {
    return column_key(given) == column_key(name(column)) || given == std::to_string(column + 1);
  });
}

Choice SideTable::ignoring(std::size_t column) const {
  Choice choice{"rules.ignore_column", ignored_, "if that column does not matter"};
  choice.values.push_back(name(column).empty() ? std::to_string(column + 1)
                                               : std::string(name(column)));
  return choice;
}

void SideTable::check_titles(const SampleRow& row) const {
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    if (!row.cells[i].empty() && name(i).empty())
      refuse("{}: {} lies under no column; put a cell that has commas in quotes", place(row.line),
             quote(row.cells[i]));
  }
}

std::vector<std::size_t> SideTable::keep_where(const std::vector<Condition>& conditions) {
  if (conditions.empty()) return {};
  const RowFilter filter(*this, conditions, file());
  std::vector<std::size_t> columns = filter.columns();
  const std::string found = some_values(columns[0]);
  std::erase_if(rows, [&](const SampleRow& row) { return !filter.keeps(row); });
  if (rows.empty())
    refuse("{}: no row meets the conditions; column {} has {}", file(), title(columns[0]), found);
  return columns;
}

std::vector<std::string> SideTable::values(std::size_t column) const {
  std::set<std::string_view> seen;
  std::vector<std::string> found;
  for (const SampleRow& row : rows) {
    if (seen.insert(row.cell(column)).second) found.emplace_back(row.cell(column));
  }
  return found;
}

std::string SideTable::some_values(std::size_t column) const { return some_of(values(column)); }

void SideTable::look_for_mark(std::string_view text) {
  for (std::string_view found; !own_mark_ && !(found = first_number(text)).empty();) {
    own_mark_ = mark_shown_by(found);
    text = {found.end(), text.end()};
  }
}

Decimal SideTable::number(std::string_view text) const {
  std::optional<Decimal> read = read_cell_number(text);
  if (read && has_one_of(text, ". ,") && !mark_shown_by(text)) {
    read =
        read_cell_number(text, own_mark_                  ? *own_mark_
                               : given_mark_ && is_text() ? *given_mark_
                                                          : unsettled_mark(text, traits_, false));
  }
  if (!read) refuse("{} is not a number", quote(text));
  return *read;
}

}  // namespace batchsim
