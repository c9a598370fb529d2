#include "tables/footer.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace batchsim {
namespace {

constexpr std::size_t most_footer_rows = 50;

/// As "Total" or "Grand total:".
bool is_total_label(std::string_view cell) {
  return !cell.empty() && cell.size() < 24 &&
         has_part("tsgae", std::string(1, to_lower(cell[0]))) &&
         is_one_of(column_key(cell),
                   "total totals grandtotal subtotal sum summe gesamt gesamtsumme gesamtergebnis "
                   "ergebnis totale totaal somme suma average totalgénéral totalgeneral");
}

bool is_closing_remark(std::string_view cell) {
  const std::string text = lower_case(cell);
  return is_total_label(cell) || text.starts_with("--") || text.starts_with("==") ||
         text.starts_with("***") || text.starts_with("total") || text.starts_with("end of") ||
         text.starts_with("page ") ||
         has_one_of(text, "generated exported printed copyright confidential ©") ||
         (has_one_of(text, "rows records row(s) record(s)") && std::ranges::any_of(text, is_digit));
}

}  // namespace

bool is_labelled_value(const OrderTable& table, const Rows& row, bool set_off) {
  const std::string_view label = row.cell(0);
  if (table.columns.time.index == 0 || table.traits().headed) return false;
  if (!table.columns.dated() && is_total_label(label) &&
      std::ranges::count(table.columns.lanes, 0) == 0)
    return true;
  return (set_off || label.ends_with(':')) &&
         std::ssize(row.cells()) - std::ranges::count(row.cells(), "") == 2 &&
         is_closing_remark(label);
}

KeptRow::KeptRow(const Rows& row) : texts_(row.cells().begin(), row.cells().end()) {
  cells_.assign(texts_.begin(), texts_.end());
  line_ = row.line();
  for (std::size_t column = 0; column < cells_.size(); ++column) {
    if (row.is_merged(column)) merged_.push_back(column);
  }
}

bool Footer::holds(const Rows& row, bool has_time) {
  if (table_.traits().headed || rows_.size() == most_footer_rows) return false;
  const std::span<const std::string_view> cells = row.cells();
  const std::size_t width = table_.sample.kinds.size();
  const auto filled = static_cast<std::size_t>(std::ssize(cells) - std::ranges::count(cells, ""));
  const std::string_view time = row.cell(table_.columns.time.index);
  bool footer = false;
  if (has_time) {
    footer = is_labelled_value(table_, row, row.follows_blank() || !rows_.empty());
  } else if (std::ranges::any_of(cells, is_closing_remark) &&
             (time.empty() || filled < width || is_closing_remark(time) ||
              is_closing_remark(cells[0]))) {
    footer = true;
  } else if (filled < width || (width == 1 && has_part(time, " ") && !is_digit(time[0]))) {
    const auto first = *std::ranges::find_if_not(cells, &std::string_view::empty);
    const bool is_sentence =
        filled == 1 && has_part(first, " ") && !is_digit(first[0]) && first == cells[0];
    const bool only_sums = time.empty() && cells[0].empty() && !table_.columns.order && width > 2 &&
                           std::ranges::all_of(cells, [](std::string_view cell) {
                             return cell.empty() || read_cell_number(cell);
                           });
    const bool spoilt_time = !time.empty() && is_digit(time[0]) && filled > 2;
    footer = !spoilt_time && (row.follows_blank() || !rows_.empty() || is_sentence || only_sums);
  }
  if (footer) rows_.emplace_back(row);
  return footer;
}

std::optional<Note> Footer::note() const {
  if (rows_.empty()) return std::nullopt;
  std::vector<std::string> cells;
  for (const std::string_view cell : rows_[0].cells()) {
    if (!cell.empty()) cells.emplace_back(cell);
  }
  return Note{fmt::format("left out a footer of {} below the table, from {}: {}",
                          counted(std::ssize(rows_), "row"), table_.traits().place(rows_[0].line()),
                          quote(joined(cells, ", ")))};
}

}  // namespace batchsim
