// The interface between file formats and the meaning of columns. A format is one file in formats/.
#pragma once

#include <algorithm>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/error.hpp"
#include "batchsim/model.hpp"

namespace batchsim {

/// The table as a whole is damaged, or can be read in two ways. Skipping a row would not help.
class TableError : public InputError {
 public:
  using InputError::InputError;
};

/// One pass over a table's rows.
class Rows {
 public:
  virtual ~Rows() = default;

  /// Moves to the next row that is not blank. Returns false at the end, and throws an InputError
  /// that names the place if the file is damaged.
  virtual bool next() = 0;

  /// As trimmed text. They are valid until the next call of `next`.
  std::span<const std::string_view> cells() const { return cells_; }
  /// Empty if the row is too short to have it.
  std::string_view cell(std::size_t column) const {
    return column < cells_.size() ? cells_[column] : std::string_view();
  }
  /// Whether the cell only repeats the one above it, with which it is merged.
  bool is_merged(std::size_t column) const { return std::ranges::count(merged_, column) > 0; }
  /// Where the row starts, as its user would count.
  Count line() const { return line_; }
  bool follows_blank() const { return follows_blank_; }
  /// Why this row alone could not be split into cells, if it could not.
  std::string_view fault() const { return fault_; }

 protected:
  std::vector<std::string_view> cells_;
  std::vector<std::size_t> merged_;
  Count line_ = 0;
  bool follows_blank_ = false;
  std::string_view fault_;
};

/// What a format knows that text alone does not show.
struct TableTraits {
  std::string name;            ///< For messages.
  bool headed = false;         ///< The first row names the columns, whatever it looks like.
  bool decimal_point = false;  ///< A point in a number is never a separator of thousands.
  bool typed = false;          ///< The format itself tells numbers from text.
  bool calendar = false;  ///< Its rows are events, and a time of day that ends one is not in it.
  bool guards_formulas = false;  ///< An apostrophe may have been put before text such as +44.
  bool rows_from_0 = false;      ///< The table is in memory, and `Rows::line` is an index.
  Count serial_1970 = 25'569;    ///< The first day of 1970, as a spreadsheet's serial day.
  std::vector<std::string> zones = {};  ///< For each column, the IANA zone of its type, if any.
  std::vector<Note> notes = {};

  /// As "orders.csv:12".
  std::string place(Count line) const {
    return rows_from_0 ? fmt::format("{}, row {}", name, line) : fmt::format("{}:{}", name, line);
  }
};

/// A table that can be read more than once, with memory that does not grow with its length.
class RowSource {
 public:
  virtual ~RowSource() = default;

  const TableTraits& traits() const { return traits_; }
  void add_note(Note note) { traits_.notes.push_back(std::move(note)); }
  virtual std::unique_ptr<Rows> open() = 0;

  /// How many parts it has that threads may read side by side; 0 if that cannot be done. The first
  /// starts as `open` does. Lines are not counted, and a part that was cut in the wrong place
  /// throws.
  virtual std::size_t parts() const { return 0; }
  virtual std::unique_ptr<Rows> open_part(std::size_t /*part*/) { return open(); }

 protected:
  TableTraits traits_;
};

/// One of the tables in a file that may hold several.
struct Sheet {
  std::string name;
  bool hidden = false;
  /// Null if it is empty. It may be called once.
  std::function<std::shared_ptr<RowSource>()> read;
};

}  // namespace batchsim
