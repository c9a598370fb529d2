#pragma once

#include <array>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "base/time_zone.hpp"
#include "batchsim/columns.hpp"
#include "model/limits.hpp"
#include "model/priority.hpp"
#include "tables/cell_number.hpp"
#include "tables/dates.hpp"

namespace batchsim {

enum class TimeFormat { number, date, epoch_s, epoch_ms, serial, epoch_us, epoch_ns };
inline constexpr std::array<std::string_view, 7> time_format_names{
    "number", "date", "epoch-s", "epoch-ms", "serial", "epoch-us", "epoch-ns"};

inline constexpr std::array<std::string_view, 7> time_format_words{
    "numbers",          "dates",
    "epoch seconds",    "epoch milliseconds",
    "serial dates",     "epoch microseconds",
    "epoch nanoseconds"};

/// What tells lanes apart: every character, or only letters and digits in any case.
enum class LaneNames { exact, loose };

/// Keeps the rows whose cell is, or is not, `value`.
struct Condition {
  std::string column;
  std::string value;
  bool equal = true;
};

/// What the user has settled about a table beside the orders.
struct SideSettings {
  std::optional<std::string> sheet;
  std::vector<Condition> where;
  std::vector<Condition> roles;  ///< Columns, each with the part that it plays.
};

/// How to read a table. What is not set is found from the table.
struct TableSettings {
  std::vector<std::string> time_columns;  ///< Each of these is a column, or a date and a clock.
  std::vector<std::string> due_columns;
  std::vector<std::string> shipped_columns;
  std::vector<std::string> ready_columns;
  std::optional<std::string> count_column;
  std::optional<std::string> order_column;
  std::vector<std::string> lane_columns;
  std::optional<std::string> processing_column;
  std::optional<std::string> load_column;
  std::optional<std::string> shipment_column;
  std::optional<std::string> priority_column;
  PriorityWords priority_words;
  std::vector<Condition> where;
  std::optional<TimeOfDay> shipped_at;
  bool needs_no_order_time = false;  ///< If the table has none, the shipped time stands for it.
  std::optional<TimeZone> zone;
  std::optional<DateOrder> date_order;
  std::optional<int> year;
  std::optional<TimeFormat> time_format;
  std::optional<DecimalMark> decimal;
  std::optional<char> separator;
  std::optional<std::string> encoding;
  bool encoding_is_a_hint = false;  ///< The encoding applies only to a file that is not UTF-8.
  std::optional<std::string> sheet;
  std::string sheet_key = "orders.sheet";  ///< The setting that names it, for messages.
  Count unpacked_gibibytes = limits::unpacked_gibibytes;
  bool skip_bad_rows = false;
  std::optional<bool> load_per_order;
  bool rows_are_orders = false;  ///< The user says so, whatever the columns suggest.
  std::optional<LaneNames> lane_names;
  std::vector<std::string> ignored_columns;  ///< In the lanes file and the closed days.
  /// Gives the columns of a table that is in memory, by its name; none for a file.
  std::function<std::span<const OrderColumn>(const std::string&)> provide;
};

}  // namespace batchsim
