// The shape of a table, found from its first records: the separator, the header, what columns hold.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tables/formats/csv.hpp"

namespace batchsim {

enum class CellKind { blank, number, date, time_of_day, text };

struct Record {
  Count line = 0;
  std::vector<std::string> cells;
};

struct TableSample {
  char separator = ',';
  std::optional<Record> header;
  Count records_above = 0;      ///< The header and what comes before it.
  std::vector<Record> rows;     ///< The first rows of data. There is at least one.
  std::vector<CellKind> kinds;  ///< What most of each column's filled cells are.

  /// The column's name, or else its number, fit for a message.
  std::string title(std::size_t column) const;
  /// A reader whose next record is the first row of data.
  CsvReader open(TextFile& file) const;
};

/// `known_name` is a column that the header has to contain, if the user has named one.
TableSample sample_table(TextFile& file, std::optional<char> separator,
                         const std::optional<std::string>& known_name);

/// In lower case, without spaces and punctuation: "Invoice Date" is "invoicedate".
std::string column_key(std::string_view name);

/// How strongly a name suggests a release time: 2 for "time", 1 for "InvoiceDate", otherwise 0.
int suggests_time(std::string_view name);

}  // namespace batchsim
