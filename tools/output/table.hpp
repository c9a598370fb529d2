// A table for people. The terminal and the report show the same ones.
#pragma once

#include <string>
#include <vector>

#include "model/scale.hpp"
#include "output/record.hpp"

namespace batchsim::output {

struct Table {
  struct Column {
    std::string title;
    bool left = false;  ///< Text is aligned left, and numbers right.
  };

  std::string caption = {};
  std::vector<Column> columns = {};
  std::vector<std::vector<std::string>> rows = {};
  std::vector<std::string> notes = {};

  /// Adds a row of the record's values. The first record names the columns.
  void add(const Record& record);
};

void write_table(const Writer& out, const Table& table);

/// With thousands grouped, and two decimals or, for small amounts, four significant digits.
std::string amount(double value);
/// As `amount`, without zeros at the end.
std::string short_amount(double value);
/// As "1 delivery" or "2.5 deliveries".
std::string amount_of(double value, std::string_view one, std::string_view many = {});
/// As "43,107.77 (9,680.00 in cash and 33,427.77 for waiting)".
std::string cost_in_parts(double cash, double waiting, bool with_fines = false);
/// As "20 h". A small part of the unit is given in a smaller one.
std::string with_unit(double value, const Scale& scale);
/// As "0.25D".
std::string share_of_break_even(Time time, const Scale& scale);
/// A chart has T/D on its axis, or T itself if D is 0.
double lookahead_on_an_axis(Time time, const Scale& scale);
std::string lookahead_title(const Scale& scale);
/// As "5 h (0.25D)".
std::string lookahead_text(Time time, const Scale& scale);
/// As "D = 20 h: a delivery costs 40, and a waiting order 2 per h".
std::string describe_costs(const Scale& scale, bool on_routes = false);

}  // namespace batchsim::output
