// Which column of a table plays which part.
#pragma once

#include <optional>
#include <vector>

#include "scenario/scenario.hpp"
#include "tables/table_sample.hpp"

namespace batchsim {

struct TableColumns {
  std::size_t time = 0;
  std::optional<std::size_t> time_of_day;
  std::optional<std::size_t> count;
  std::optional<std::size_t> order;
  std::optional<std::size_t> lane;
  std::optional<std::size_t> processing;
  TimeFormat format = TimeFormat::number;

  /// Whether each row is simply a release in the one lane.
  bool rows_are_releases() const { return !order && !lane && !processing; }
};

/// Only the time column and its format are ever inferred, and only where one reading is plausible.
TableColumns find_columns(const TableSample& sample, const TableSettings& settings,
                          std::optional<Unit> unit);

/// Whether a number is plausible in a format that was inferred from the sample.
bool in_usual_range(Decimal value, TimeFormat format);

/// The first column whose name suggests a count of orders.
std::optional<std::size_t> likely_count_column(const TableSample& sample);

}  // namespace batchsim
