// Reads a table of orders.
#pragma once

#include <string>
#include <vector>

#include "scenario/order_book.hpp"
#include "tables/table_conventions.hpp"

namespace batchsim {

/// Something that the user should know, and the setting that changes it, if there is one.
struct Note {
  std::string text;
  Remedy remedy = {};
};

class OrderTable {
 public:
  /// Reads enough to know the columns.
  OrderTable(const std::string& path, const TableSettings& settings, std::optional<Unit> unit);

  const std::string& name() const { return file_.name(); }
  bool has_dates() const { return columns_.format != TimeFormat::number; }

  /// Reads every row into `book`, or throws an InputError that names the line.
  void read(const Scale& scale, OrderBook& book);

  /// How the times were read, such as "column 'Date', dates with the day first".
  std::string description() const;
  std::vector<Note> notes() const;

 private:
  bool add_plain(const CsvReader& row, OrderBook& book);
  OrderLine parse(const CsvReader& row, const Scale& scale);
  Decimal release_time(const CsvReader& row);
  Decimal date(const CsvReader& row);

  TableSettings settings_;
  TextFile file_;
  TableSample sample_;
  TableColumns columns_;
  TableConventions conventions_;
  std::size_t column_ = 0;  // The one being parsed.
  Count with_offset_ = 0;
  Count without_offset_ = 0;
  Count skipped_ = 0;
  std::string first_skipped_;
};

}  // namespace batchsim
