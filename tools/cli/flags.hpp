// Every flag. Scripts rely on these names: add to them, and never change one.
#pragma once

#include <array>

#include "cli/options.hpp"

namespace batchsim::cli {

struct Flag {
  std::string_view name;
  char letter = 0;
  std::string_view value;  ///< Empty for a switch.
  std::string_view key;    ///< The scenario key that it overrides, if any.
  unsigned groups = 0;     ///< A command needs one of these to take it; 0 for every command.
  std::string_view help;
  bool repeats = false;
};

// clang-format off
inline constexpr auto flags = std::to_array<Flag>({
  {"delivery-cost", 'D', "COST", "delivery_cost", takes::costs, "the cost of one delivery"},
  {"delay-cost", 0, "COST", "delay_cost", takes::costs,
   "the cost of one order waiting for one unit of time (default 1)"},
  {"unit", 0, "UNIT", "unit", takes::costs,
   "ms, s, min, h or d: the unit of time (default h for dates)"},
  {"lookahead", 'T', "T", "lookahead", takes::policies,
   "a duration (4, 0.5D, 90min), a list (0,0.25D,D), or FROM:TO:STEP without TO itself", true},
  {"policy", 'p', "POLICY", "policies", takes::policies,
   "name or name:key=value,...; a value may be a range such as 2..20; repeatable", true},
  {"window", 0, "MODEL", "window", takes::policies,
   "full (default) shows every point within T; next shows one"},
  {"sequencing", 0, "RULE", "sequencing", takes::file,
   "fifo (default), spt or srpt, for orders with processing times"},
  {"seed", 0, "N", "seed", takes::costs, "the seed of everything random (default 1)"},
  {"replications", 0, "N", "replications", takes::replications,
   "the runs to average, if anything is random"},
  {"replication", 0, "N", "", takes::replication, "which replication's orders (default 1)"},
  {"budget", 0, "N", "", takes::search, "runs of the policy, for each T (default 400000)"},
  {"node-budget", 0, "N", "node_budget", takes::optimum,
   "nodes of the two-stage search without preemption (default 2000000)"},
  {"points", 0, "N", "", takes::points, "show a sample if there are more points (default 100)"},
  {"plugin", 0, "FILE", "", takes::plugins, "load policies from a shared library; repeatable", true},
  {"jobs", 'j', "N", "", takes::costs, "threads (default: one for each core)"},

  {"time-column", 0, "NAME", "orders.time_column", takes::file,
   "the release times, by name or number; twice joins a date and a time of day", true},
  {"count-column", 0, "NAME", "orders.count_column", takes::file, "the orders in each row"},
  {"order-column", 0, "NAME", "orders.order_column", takes::file,
   "rows that share it are one order, at their earliest time"},
  {"lane-column", 0, "NAME", "orders.lane_column", takes::file,
   "each of its values is consolidated on its own"},
  {"processing-column", 0, "NAME", "orders.processing_column", takes::file,
   "each order's time on the machine"},
  {"date-order", 0, "ORDER", "orders.date_order", takes::file, "dmy, mdy or ymd"},
  {"time-format", 0, "FORM", "orders.time_format", takes::file,
   "number, date, epoch-s, epoch-ms or serial"},
  {"decimal", 0, "MARK", "orders.decimal", takes::file, "point or comma"},
  {"separator", 0, "NAME", "orders.separator", takes::file, "comma, semicolon, tab, pipe or none"},
  {"skip-bad-rows", 0, "", "orders.skip_bad_rows", takes::file,
   "go on past unreadable rows, and report how many there were"},

  {"format", 0, "FORMAT", "", 0, "table, csv or json (default: by the ending of --output)"},
  {"output", 'o', "FILE", "", 0, "write the results here, not to standard output"},
  {"by-lane", 0, "", "", takes::by_lane, "add each lane's rows to the totals"},
  {"log", 0, "FILE", "", takes::log,
   "write every decision: as JSON Lines if FILE ends in .jsonl, otherwise as CSV"},
  {"schedule", 0, "FILE", "", takes::schedule, "write every delivery, as --log does"},
  {"save", 0, "FILE", "", takes::search, "write the input with the highest ratio as a scenario"},
  {"report", 0, "FILE", "", takes::policies, "write a self-contained HTML report"},
  {"plot", 0, "FILE", "", takes::policies, "write the main chart as SVG"},
  {"help", 'h', "", "", 0, "show this help"},
  {"version", 0, "", "", 0, "show the version"},
});
// clang-format on

}  // namespace batchsim::cli
