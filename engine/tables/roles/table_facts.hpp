// What all the rows of a table show about its columns.
#pragma once

#include "tables/order_table.hpp"

namespace batchsim {

struct ColumnFacts {
  struct Value {
    std::string text;
    Count rows = 0;
  };

  std::string name;  ///< Its title or, if that would not single it out, its number.
  Count filled = 0;
  Count like_ids = 0;    ///< The filled cells that could be an order's number.
  Count like_loads = 0;  ///< Those that are an amount, perhaps with a unit.
  std::size_t distinct = 0;
  std::vector<Value> values = {};        ///< The first thousand different ones.
  std::vector<std::string> blanks = {};  ///< How it writes an empty cell, such as NULL.
  std::vector<std::uint32_t> codes =
      {};  ///< For each row: 0 if it is empty, or else its value's number from 1.
  /// For each code, if the column holds times: seconds since 1970, or the bare number. NaN for
  /// none.
  std::vector<double> times = {};
  bool days_only = false;

  bool holds_times() const { return !times.empty(); }
  double time_in(std::size_t row) const { return holds_times() ? times[codes[row]] : NAN; }
  /// A few of its values, to show to the user.
  std::vector<std::string> examples() const;
};

/// How one column's times lie after another's, in the rows that have both.
struct Lead {
  double share_not_before = 1;
  double median_days = 0;
  /// The gap is the same number of days in nearly every row, as in a plan.
  bool is_constant = false;
};

/// How the rows that share a value in one column go together.
struct Grouping {
  Count repeats = 0;  ///< The rows whose value an earlier row has too.
  double share_agreeing = 1;
};

struct TableFacts {
  explicit TableFacts(const OrderTable& table);

  Lead lead(std::size_t earlier, std::size_t later) const;
  /// Whether the rows that share a value of `by` also agree in `column`, where that is filled.
  /// Times agree within a minute.
  Grouping group(std::size_t by, std::size_t column) const;
  /// Whether each of the two columns tells the value of the other.
  bool group_alike(std::size_t one, std::size_t other) const;
  /// Whether a column is empty far more often in the last tenth of the period than before it.
  bool is_missing_for_the_newest(std::size_t column, std::size_t time) const;
  /// Whether several rows have the same day in that column.
  bool shares_days(std::size_t column) const;

  std::size_t rows = 0;
  bool dated = false;  ///< If not, times are bare numbers.
  std::vector<ColumnFacts> columns;
};

}  // namespace batchsim
