// Columns that are not used, and that would change the figures if they were.
#pragma once

#include "tables/order_table.hpp"

namespace batchsim {

/// Throws an InputError that asks, if the first rows show such a column and no setting settles it.
void check_for_unused_columns(const OrderTable& table);

/// Throws an InputError that asks, if a column that is not used seems to say when orders left.
void check_nothing_is_shipped(const OrderTable& table);

/// Watches all the rows of a table that has no order column, for two in a row that are lines of one
/// order.
class LineWatch {
 public:
  explicit LineWatch(const OrderTable& table);

  /// Throws a TableError that asks.
  void look_at(const Rows& row) {
    if (column_) compare(row);
  }

 private:
  void compare(const Rows& row);

  const OrderTable& table_;
  std::optional<std::size_t> column_;  // Its title speaks of an order's number.
  std::string order_;                  // This and the time are those of the row before.
  std::string time_;
};

}  // namespace batchsim
