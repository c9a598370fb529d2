// Runs turned into rows, in the units of the user.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "study/runs.hpp"

namespace batchsim {

inline constexpr double significance_level = 0.05;

/// One policy at one T. Over replications, the figures are means unless they say otherwise.
struct Row {
  Cell cell;
  std::optional<std::string> lane;  ///< Not set in a total.
  Count replications = 1;
  double orders = 0;
  double deliveries = 0;
  double delay = 0;
  double cost_of_deliveries = 0;
  double cost_of_delay = 0;
  double cost = 0;
  double longest_wait = 0;           ///< The longest in any replication.
  Count forced = 0;                  ///< In all replications together.
  std::optional<Count> uncertified;  ///< In all replications; only for certifying policies.
  std::optional<double> guarantee;   ///< Only if it holds for these runs.
  /// The guarantee is left out because alarms were rounded up by too much.
  bool coarse_ticks = false;
  double late = 0;
  double load = 0;
  double trips = 0;
  double cost_of_trips = 0;  ///< A part of `cost_of_deliveries`.
  double cost_of_fines = 0;  ///< A part of `cost_of_delay`.
  double hired = 0;
  double wait_for_vehicle = 0;  ///< The mean of the orders'.
  std::optional<double> utilisation;
  double cost_of_vehicles = 0;  ///< The cost of owning them, which is no part of `cost`.
  bool fleet_is_overloaded = false;
  std::optional<double> fill;
  std::optional<double> saving;  ///< Against what was really shipped.
  Count left_closed = 0;         ///< The deliveries of a replay that broke a rule.
  Count overloaded = 0;
  std::vector<double> waits;  ///< For each of `Runs::percentiles`.

  bool exact = true;  ///< If not, `optimum` is a lower bound, and the ratios are upper bounds.
  double optimum = 0;
  double optimum_fares = 0;  ///< The part of it that is paid for deliveries.
  double optimum_delay = 0;  ///< The sum of the waits in the best schedule known.
  double best_found = 0;     ///< The cost of the best schedule known.
  double ratio = 0;
  double ratio_max = 0;
  std::optional<double> ratio_ci_low;  ///< Only where something is random.
  std::optional<double> ratio_ci_high;

  Count rank = 1;                 ///< By ratio, among the rows of its T and lane. Ties share one.
  std::optional<double> p_value;  ///< For the paired difference from the first row of rank 1.
};

using RowSpan = std::span<const Row>;

/// The totals in the order of `cells_of`, followed by each lane's rows in the same order.
std::vector<Row> summarize(const Study& study, const Runs& runs);

/// Sorts the rows of each T and lane by rank.
void sort_by_rank(const Study& study, std::vector<Row>& rows);

}  // namespace batchsim
