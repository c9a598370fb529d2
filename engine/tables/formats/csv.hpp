#pragma once

#include <array>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "tables/text_file.hpp"
#include "model/limits.hpp"

namespace batchsim {

/// The separator of a table with one column.
inline constexpr char no_separator = '\n';

/// Splits text into records and cells, as RFC 4180 does, but with any line ends. It holds one
/// buffer of text at a time.
class CsvReader {
 public:
  CsvReader(TextFile& file, char separator);

  /// Moves to the next record that is not blank. Returns false at the end.
  bool next();

  /// Trimmed and unquoted. They are valid until the next call of `next`.
  std::span<const std::string_view> cells() const { return cells_; }
  /// Empty if the record is too short to have it.
  std::string_view cell(std::size_t column) const {
    return column < cells_.size() ? cells_[column] : std::string_view();
  }
  /// Where the record starts: its line, and the same as "file:line".
  Count line() const { return line_; }
  std::string place() const;

 private:
  bool split_record();
  char* take_quoted(char* quote);
  void refill();

  TextFile& file_;
  std::array<bool, 256> ends_cell_{};
  std::vector<char> buffer_;
  std::size_t offset_ = 0;  // In the file, of the buffer's end.
  char* next_ = nullptr;
  char* end_ = nullptr;  // It points at a line feed, which stops every scan.
  bool last_buffer_ = false;
  Count line_ = 0;
  Count lines_ = 0;  // Those that the record takes up.
  std::vector<std::string_view> cells_;
  std::vector<std::size_t> escaped_;  // The cells that hold doubled quotes.
};

}  // namespace batchsim
