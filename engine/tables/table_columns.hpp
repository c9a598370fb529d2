// Which column of a table plays which part.
#pragma once

#include <optional>
#include <vector>

#include "model/duration.hpp"
#include "tables/table_sample.hpp"
#include "tables/table_settings.hpp"

namespace batchsim {

/// A column of instants, perhaps with the time of day in another.
struct TimeColumn {
  std::size_t index = 0;
  std::optional<std::size_t> clock = {};
  TimeFormat format = TimeFormat::number;
  bool days_only = false;  ///< The first rows have no time of day but midnight.
};

struct TableColumns {
  TimeColumn time;
  std::optional<TimeColumn> due;
  std::optional<TimeColumn> shipped;
  std::optional<TimeColumn> ready;
  std::optional<std::size_t> count;
  std::optional<std::size_t> order;
  std::vector<std::size_t> lanes;
  std::optional<std::size_t> processing;
  std::optional<std::size_t> load;
  std::optional<std::size_t> load_unit;
  std::optional<std::size_t> shipment;
  std::optional<std::size_t> priority;

  bool dated() const { return time.format != TimeFormat::number; }
  /// Whether the table has no time of the order, so that the shipped time stands for it.
  bool only_shipped() const { return shipped && shipped->index == time.index; }
  /// Whether each row is simply a release in the one lane, with at most a priority.
  bool rows_are_releases() const {
    return !order && lanes.empty() && !processing && !load && !due && !shipped && !ready;
  }
  /// The columns of instants that are written as dates, or else those that are numbers.
  std::vector<std::size_t> times(bool as_text) const;
  bool owns(const TimeColumn& column) const {
    return &column == &time || (due && &column == &*due) || (shipped && &column == &*shipped) ||
           (ready && &column == &*ready);
  }
  /// Whether a column has a part other than the release time.
  bool takes(std::size_t column) const;
};

/// Only the time column, its clock and its format are ever inferred, and only on evidence.
TableColumns find_columns(const TableSample& sample, const TableSettings& settings,
                          std::optional<Unit> unit);

/// By its name, or by its number from 1.
std::size_t find_column(const TableSample& sample, const std::string& name);

}  // namespace batchsim
