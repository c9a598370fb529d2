// Everything that a user can set, in a file or otherwise.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tables/cell_number.hpp"
#include "tables/dates.hpp"
#include "model/duration.hpp"
#include "model/machine.hpp"
#include "offline/solve.hpp"
#include "simulation/window.hpp"

namespace batchsim {

/// A value as it was written, and where: "file:line", or a name for the setting.
struct Entry {
  std::string text;
  std::string place;
};
using Entries = std::vector<Entry>;

inline Entries entries_of(const std::vector<std::string>& texts, const std::string& place) {
  Entries entries;
  for (const std::string& text : texts) entries.push_back({text, place});
  return entries;
}

enum class TimeFormat { number, date, epoch_s, epoch_ms, serial };
inline constexpr std::array<std::string_view, 5> time_format_names{"number", "date", "epoch-s",
                                                                   "epoch-ms", "serial"};

/// How to read a table. What is not set is found from the table.
struct TableSettings {
  std::vector<std::string> time_columns;
  std::optional<std::string> count_column;
  std::optional<std::string> order_column;
  std::optional<std::string> lane_column;
  std::optional<std::string> processing_column;
  std::optional<DateOrder> date_order;
  std::optional<TimeFormat> time_format;
  std::optional<DecimalMark> decimal;
  std::optional<char> separator;
  bool skip_bad_rows = false;
};

enum class Process { poisson, homogeneous, bursty, heavy_tailed, daily };
inline constexpr std::array<std::string_view, 5> process_names{"poisson", "homogeneous", "bursty",
                                                               "heavy_tailed", "daily"};

struct GeneratorSettings {
  Process process = Process::poisson;
  Count points = 0;
  double rate = 1;
  Count size = 1;
  std::optional<double> mean_size;
  std::optional<Duration> mean_processing;
  Duration interval;               // homogeneous
  double burst = 10;               // bursty
  double intensity = 20;           // bursty
  double shape = 1.5;              // heavy_tailed
  std::vector<double> rates;       // daily
  std::optional<Duration> period;  // daily
};

struct Scenario {
  std::string path;  ///< Of the scenario file, if there is one.
  std::optional<Decimal> delivery_cost;
  Decimal delay_cost{1};
  std::optional<Unit> unit;
  Entries lookahead;
  WindowModel window = WindowModel::full;
  Sequencing sequencing = Sequencing::fifo;
  Entries policies;
  std::optional<Count> replications;
  std::uint64_t seed = 1;
  Count node_budget = default_node_budget;

  // The orders come from a table, a generator, or lists.
  std::string file;
  TableSettings table;
  GeneratorSettings generator;
  Entries times;
  Entries counts;
  Entries processing;
  Entries lanes;

  /// Where each key that has been set was set.
  std::map<std::string, std::string, std::less<>> places;

  bool has(std::string_view key) const { return places.contains(key); }
};

}  // namespace batchsim
