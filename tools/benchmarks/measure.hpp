#pragma once

#include <functional>
#include <string>
#include <vector>

namespace batchsim::bench {

/// The least seconds that each piece of work takes. They take turns, so that a slow spell of the
/// machine hits all alike.
std::vector<double> best_seconds(const std::vector<std::function<void()>>& works, int rounds);

/// Runs a shell command, which must succeed, and returns its peak memory in bytes.
double run_process(const std::string& command);

/// Throws unless the two are the same.
void check_cost(std::string_view rival, double cost, double ours);

/// The sections of the benchmark. Each prints a table.
void measure_program(const std::string& order_table);
void measure_docks();
void measure_engine();
void measure_live();
void measure_prices();
void measure_routes();
void measure_rules();
void measure_scaling();
void measure_servers();

}  // namespace batchsim::bench
