// A record is its length, its line, its fault, and its filled cells, each after its column.
#include "tables/spooled_rows.hpp"

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <utility>

#include "base/parallel.hpp"
#include "base/text.hpp"
#include "model/limits.hpp"
#include "tables/byte_stream.hpp"

namespace batchsim {
namespace {

void put_word(std::string& record, std::size_t value) {
  const auto word = static_cast<std::uint32_t>(value);
  record.append(reinterpret_cast<const char*>(&word), sizeof word);
}

void put_text(std::string& record, std::string_view text) {
  put_word(record, text.size());
  record += text;
}

class SpoolReader final : public Rows {
 public:
  SpoolReader(const Spool& spool, const std::vector<std::string>& header,
              const std::multimap<Count, SpooledRows::Merge>& merges)
      : spool_(spool), header_(header), merges_(merges) {}

  bool next() override {
    cells_.clear();
    if (!std::exchange(started_, true) && !header_.empty()) {
      cells_.assign(header_.begin(), header_.end());
      return true;
    }
    if (!have(4)) return false;
    const std::size_t length = word();
    have(length);
    const std::size_t end = at_ + length;
    const auto line = static_cast<Count>(word());
    follows_blank_ = header_.empty() && line > line_ + 1;
    line_ = line;
    fault_ = text();
    while (at_ < end) {
      cells_.resize(word());
      cells_.push_back(text());
    }
    cells_.resize(std::max({cells_.size(), header_.size(), std::size_t{1}}));
    if (!merges_.empty()) fill_merged_cells();
    return true;
  }

 private:
  void fill_merged_cells() {
    merged_.clear();
    std::erase_if(above_, [&](const auto& cell) { return cell.second.first < line_; });
    for (const auto& [column, above] : above_) {
      cells_.resize(std::max(cells_.size(), column + 1));
      if (!cells_[column].empty()) continue;
      cells_[column] = above.second;
      merged_.push_back(column);
    }
    for (auto [merge, end] = merges_.equal_range(line_); merge != end; ++merge) {
      const auto [column, last_line] = merge->second;
      if (!cell(column).empty()) above_.try_emplace(column, last_line, cell(column));
    }
  }

  bool have(std::size_t bytes) {
    if (buffer_.size() - at_ >= bytes) return true;
    offset_ += std::exchange(at_, 0);
    buffer_.resize(std::max<std::size_t>(bytes, 1 << 16));
    buffer_.resize(spool_.read(offset_, buffer_));
    return buffer_.size() >= bytes;
  }

  std::size_t word() {
    std::uint32_t value = 0;
    std::memcpy(&value, &buffer_[at_], sizeof value);
    at_ += sizeof value;
    return value;
  }

  std::string_view text() {
    const std::size_t length = word();
    return std::string_view(buffer_).substr(std::exchange(at_, at_ + length), length);
  }

  const Spool& spool_;
  const std::vector<std::string>& header_;
  const std::multimap<Count, SpooledRows::Merge>& merges_;
  std::map<std::size_t, std::pair<Count, std::string>> above_;  // Their last lines and texts.
  std::string buffer_;
  std::size_t offset_ = 0;
  std::size_t at_ = 0;
  bool started_ = false;
};

}  // namespace

void SpooledRows::add(Count line, const std::vector<std::string>& cells, std::string_view fault) {
  record_.clear();
  put_word(record_, static_cast<std::size_t>(line));
  put_text(record_, fault);
  bool blank = fault.empty();
  for (std::size_t column = 0; column < cells.size(); ++column) {
    const std::string_view text = trim(cells[column]);
    if (text.empty()) continue;
    blank = false;
    put_word(record_, column);
    put_text(record_, text);
  }
  if (blank) return;
  if (++rows_ > limits::table_lines)
    refuse("the table is over the limit of {} rows", grouped(limits::table_lines));
  if (record_.size() > limits::record_bytes)
    refuse("the row is over the limit of {} bytes", grouped(limits::record_bytes));
  std::string length;
  put_word(length, record_.size());
  spool_.append(length);
  spool_.append(record_);
  check_unpacked(spool_.size(), most_gibibytes_);  // A workbook may use one text very often.
}

void SpooledRows::put(std::size_t column, std::string text) {
  constexpr std::size_t most_columns = 16'384;
  if (trim(text).empty()) return;
  if (column >= most_columns) refuse("a cell lies beyond the last column of a sheet");
  if ((row_bytes_ += text.size()) > limits::record_bytes)
    refuse("the row is over the limit of {} bytes", grouped(limits::record_bytes));
  row_.resize(std::max(row_.size(), column + 1));
  row_[column] = std::move(text);
}

void SpooledRows::end_row(Count line, Count lines) {
  if (!row_.empty() && line + lines - 1 > limits::table_lines)
    refuse("the table is over the limit of {} rows", grouped(limits::table_lines));
  // A few bytes of a file can repeat a row without end, so that is refused before it is begun.
  constexpr Wide most_repeated_cells = 100'000'000;
  if (Wide{lines - 1} * std::ssize(row_) > most_repeated_cells - repeated_cells_)
    refuse("rows that repeat are over the limit of {} cells",
           grouped(static_cast<Count>(most_repeated_cells)));
  repeated_cells_ += (lines - 1) * std::ssize(row_);
  for (Count i = 0; i < lines && !row_.empty(); check_stop(static_cast<std::size_t>(++i)))
    add(line + i, row_);
  row_.clear();
  row_bytes_ = 0;
}

void SpooledRows::merge(Count first_line, Merge merge) {
  if (merge.last_line <= first_line) return;
  if (std::ssize(merges_) == limits::table_lines) refuse("the sheet has too many merged cells");
  merges_.emplace(first_line, merge);
}

std::shared_ptr<SpooledRows> sheet_rows(const std::string& file, const std::string& sheet,
                                        Count most_gibibytes, bool from_1904) {
  return std::make_shared<SpooledRows>(
      TableTraits{.name = fmt::format("{}[{}]", file, printable(shorten(sheet, 40))),
                  .decimal_point = true,
                  .typed = true,
                  .serial_1970 = from_1904 ? 24'107 : 25'569},
      most_gibibytes);
}

Sheet finished_sheet(std::string name, bool hidden, std::shared_ptr<SpooledRows> rows) {
  return {std::move(name), hidden,
          [rows = rows->empty() ? nullptr : std::move(rows)] { return rows; }};
}

std::unique_ptr<Rows> SpooledRows::open() {
  return std::make_unique<SpoolReader>(spool_, header_, merges_);
}

}  // namespace batchsim
