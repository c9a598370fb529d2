// Which rows of a table of days say that their day is closed.
#pragma once

#include "tables/side_table.hpp"

namespace batchsim {

/// What is known of a table of days before its other columns are looked at.
struct DayColumns {
  std::vector<std::size_t> dates;
  std::vector<std::size_t> chosen;  ///< The columns that the user's conditions are about.
  std::vector<double> days;         ///< The days that the rows start with, since 1970.
};

/// Drops the rows that say that their day is open, and gives their number. It throws an InputError
/// that names a column which varies and is not understood, since that may say which days count.
Count keep_closed_rows(SideTable& table, const DayColumns& known);

}  // namespace batchsim
