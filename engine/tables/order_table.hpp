#pragma once

#include <functional>

#include "tables/table_columns.hpp"

namespace batchsim {

/// A source of rows, and what its first rows show.
struct OrderTable {
  /// Reads enough to know the header. `find_columns` has to follow.
  OrderTable(std::shared_ptr<RowSource> rows, TableSettings given);
  /// If the file has several sheets, opens the one that can hold orders.
  OrderTable(const std::string& path, const TableSettings& given, std::optional<Unit> unit);

  void find_columns(std::optional<Unit> unit);
  const TableTraits& traits() const { return source->traits(); }
  /// A reader whose next row is the first of the data.
  std::unique_ptr<Rows> open() const { return sample.past_header(source->open()); }

  /// For a fault before any order was read: if other sheets were passed over, it points to them.
  InputError doubting_the_sheet(const InputError& error) const;

  /// Visits rows until `visit` returns false, in a pass of its own. Damage throws a TableError.
  void survey(const std::function<bool(const Rows&)>& visit) const;

  std::shared_ptr<RowSource> source;
  TableSettings settings;
  TableSample sample;
  TableColumns columns;
};

}  // namespace batchsim
