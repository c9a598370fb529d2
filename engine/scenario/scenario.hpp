// Everything that a user can set, in a file or otherwise.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "model/duration.hpp"
#include "model/features.hpp"
#include "model/machine.hpp"
#include "offline/solve.hpp"
#include "simulation/window.hpp"
#include "tables/table_settings.hpp"

namespace batchsim {

/// A value as it was written, and where: "file:line", or a name for the setting.
struct Entry {
  std::string text;
  std::string place;
};
using Entries = std::vector<Entry>;

/// The place of the policies that run because the user has named none.
inline constexpr const char* by_default = "the default policies";

inline Entries entries_of(const std::vector<std::string>& texts, const std::string& place) {
  Entries entries;
  for (const std::string& text : texts) entries.push_back({text, place});
  return entries;
}

enum class Process { poisson, homogeneous, bursty, heavy_tailed, daily, steps };
inline constexpr std::array<std::string_view, 6> process_names{
    "poisson", "homogeneous", "bursty", "heavy_tailed", "daily", "steps"};

/// The orders in each step of the generator `steps`.
enum class StepCounts { poisson, pareto, iterated_poisson };
inline constexpr std::array<std::string_view, 3> step_count_names{"poisson", "pareto",
                                                                  "iterated-poisson"};

/// One row of the lanes table. An empty cell is not set, and the others are written as settings
/// are.
struct LaneRow {
  Entry lane;
  std::optional<Entry> delivery_cost = {};
  std::optional<Entry> capacity = {};
  std::optional<Entry> max_wait = {};
  std::optional<Entry> open = {};
  std::optional<Entry> route = {};
  std::optional<Entry> trip_cost = {};
  std::optional<Entry> policy = {};
  std::optional<Entry> break_even = {};
  std::optional<Entry> fleet = {};
  std::optional<Entry> vehicles = {};
  std::optional<Entry> round_trip = {};
};

/// The keys of [rules], as written. The time zone is among the table's settings.
struct RuleSettings {
  Entries open;
  Entries closed;
  std::optional<Entry> period;
  std::optional<Entry> capacity;
  std::optional<Entry> max_wait;
  std::optional<Entry> ready_after;
  std::optional<Entry> fleet;
  std::optional<Entry> round_trip;
  std::optional<Entry> hire_cost;
  std::optional<Entry> vehicle_cost;
  std::optional<Entry> late_fine;
  std::optional<Entry> late_cost;
  std::optional<Entry> time_per_load;
  bool waits_end_on_return = false;
  std::optional<Entry> delay_shape;  ///< Not set if it is linear.
  std::optional<Entry> lanes;
  std::vector<LaneRow> lane_rows;  ///< If the scenario has the lanes table in itself.
};

struct GeneratorSettings {
  Process process = Process::poisson;
  Count points = 0;
  double rate = 1;
  Count size = 1;
  std::optional<double> mean_size;
  std::optional<Duration> mean_processing;
  Duration interval;                        // homogeneous
  double burst = 10;                        // bursty
  double intensity = 20;                    // bursty
  double shape = 1.5;                       // heavy_tailed
  std::vector<double> rates;                // daily
  std::optional<Duration> period;           // daily
  StepCounts counts = StepCounts::poisson;  // steps
  std::vector<double> lane_shares;
};

class RowSource;
struct TariffTable;

struct Scenario {
  std::string path;  ///< The scenario's file, if there is one.
  Use use = Use::study;
  std::optional<Decimal> delivery_cost;
  Decimal delay_cost{1};
  std::optional<Entry> break_even;
  std::optional<Entry> trip_cost;
  std::optional<Entry> tariff;
  SideSettings tariff_table;
  /// What the file of the tariff holds, once `read_tariff` has been called.
  std::shared_ptr<const TariffTable> card;
  std::optional<Unit> unit;
  Entries lookahead;
  WindowModel window = WindowModel::full;
  Sequencing sequencing = Sequencing::fifo;
  Entries policies;
  std::optional<Count> replications;
  std::uint64_t seed = 1;
  Count node_budget = default_node_budget;
  std::optional<Entry> forecast;
  Entries forecast_noise;
  std::vector<Decimal> percentiles;
  bool by_lane = false;
  bool curves = false;
  bool shows_costs = false;
  /// The caller gave both, and not the scenario file.
  bool names_policies_and_lookahead = false;
  bool lists_orders = false;  ///< The result has a line for each order.
  Count replication = 0;      ///< Whose orders `generate` writes, from 0.
  Count budget = 400'000;     ///< How often `worst` runs each policy at each T.
  Count frontier_points = 100;
  std::optional<Count> grid;
  Count game_mebibytes = 400;
  std::optional<Entry> now;
  std::optional<Entry> target_wait;
  std::optional<Count> target_deliveries;
  Entries holds;
  std::optional<Entry> own_lookahead;  ///< The one that a sweep's range has replaced.
  Entries vary;
  RuleSettings rules;
  SideSettings closed_table;

  // The orders come from a table, a generator, or lists.
  std::vector<std::string> files;
  std::vector<std::shared_ptr<RowSource>> opened;  ///< Those files, if they have been opened.
  TableSettings table;
  std::string load_unit;  ///< The first that those files name, once they have been opened.
  GeneratorSettings generator;
  Entries times;
  Entries counts;
  Entries processing;
  Entries lanes;
  Entries loads;
  Entries priorities;
  Entries due;
  Entries shipped;
  std::optional<Entry> departure_gap;
  std::optional<Entry> from;
  std::optional<Entry> to;
  double volume = 1;

  /// Where each key that has been set was set.
  std::map<std::string, std::string, std::less<>> places;

  /// The values of those that are not about the orders.
  std::map<std::string, Entries> written;
  /// The values of the keys of [orders].
  std::map<std::string, Entries> written_orders;

  bool has(std::string_view key) const { return places.contains(key); }
  bool two_stage() const {
    return table.processing_column || !processing.empty() || generator.mean_processing;
  }
  bool has_lanes() const { return !table.lane_columns.empty() || !lanes.empty(); }
  bool has_loads() const { return table.load_column || !loads.empty(); }
  /// The words alone count where there is no table, since orders are then made or added later.
  bool has_priorities() const {
    return table.priority_column || !priorities.empty() || !table.priority_words.all().empty();
  }
  bool has_due_dates() const { return !table.due_columns.empty() || !due.empty(); }
  bool has_history() const {
    return (!table.shipped_columns.empty() || !shipped.empty()) && volume == 1;
  }
  /// Whether it needs a record of each order, with its name, shipped or not.
  bool keeps_open_orders() const { return use == Use::advise; }
  bool names_orders() const { return keeps_open_orders() || lists_orders; }
  bool has_free_deliveries() const { return delivery_cost && delivery_cost->digits == 0; }
  bool has_batch_servers() const {
    return rules.time_per_load || rules.waits_end_on_return || has_free_deliveries();
  }
  bool has_forecast() const { return forecast || !forecast_noise.empty(); }
};

}  // namespace batchsim
