#pragma once

#include <cstdint>
#include <string>
#include <unordered_map>

#include "tables/order_table.hpp"

namespace batchsim {

/// The conditions of `where`. A row has to meet them all, but several `=` on one column are
/// alternatives. Values are compared in any case, and as numbers if both are.
///
/// An empty cell on a line of a named order stands for the order's first value in that column.
class RowFilter {
 public:
  explicit RowFilter(const OrderTable& table);
  /// For a table whose rows stand alone. `file` is for messages.
  RowFilter(const TableSample& sample, const std::vector<Condition>& conditions,
            const std::string& file);

  std::vector<std::size_t> columns() const;
  bool keeps(const SampleRow& row) const;

  /// `order` is the one that the row belongs to, if orders have names.
  bool keeps(const Rows& row, const std::string& order) const;

 private:
  struct ColumnTest {
    std::size_t column = 0;
    std::vector<std::string> wanted = {};
    std::vector<std::string> unwanted = {};
    std::unordered_map<std::string, bool> by_order = {};

    bool passes(std::string_view cell) const;
  };

  std::vector<ColumnTest> tests_;
};

}  // namespace batchsim
