// The shape of a table, found from its first records: the header, and what columns hold.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tables/cell_kind.hpp"
#include "tables/row_source.hpp"

namespace batchsim {

struct SampleRow {
  Count line = 0;
  std::vector<std::string> cells;

  std::string_view cell(std::size_t column) const {
    return column < cells.size() ? std::string_view(cells[column]) : "";
  }
};

struct TableSample {
  std::optional<SampleRow> header;
  std::vector<SampleRow> above;    ///< The header, with any titles and explanations around it.
  std::optional<Count> explained;  ///< The line that explains the columns, if there is one.
  std::vector<SampleRow> rows;     ///< The first rows of data. There is at least one.
  std::vector<CellKind> kinds;     ///< What most of each column's filled cells are.

  /// The column's name, or else its number, fit for a message.
  std::string title(std::size_t column) const;
  /// Empty if there is no header.
  std::string_view name(std::size_t column) const { return header ? header->cell(column) : ""; }
  /// Whether a row is one of `above` again, as on each page of a printed list.
  bool repeats_top(const Rows& row) const;
  /// Moves a fresh reader on, so that its next record is the first row of data.
  std::unique_ptr<Rows> past_header(std::unique_ptr<Rows> reader) const;
};

/// `known_name` is a column that the header has to contain, if the user has named one.
TableSample sample_table(RowSource& source, const std::optional<std::string>& known_name);

/// In lower case, without spaces and punctuation: "Invoice Date" is "invoicedate".
std::string column_key(std::string_view name);

/// How strongly a name suggests a release time: 2 for "time", 1 for "InvoiceDate", otherwise 0.
int suggests_time(std::string_view name);

}  // namespace batchsim
