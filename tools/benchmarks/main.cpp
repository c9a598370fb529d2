// batchsim_bench [ORDERS.csv]. It leaves its files in the working directory.
#include <fmt/format.h>

#include <cstdlib>
#include <exception>

#include "measure.hpp"

int main(int argc, char** argv) {
  try {
    const char* only = std::getenv("BATCHSIM_BENCH_ONLY");
    const auto wanted = [&](std::string_view section) {
      return only == nullptr || section == only;
    };
    // This comes first, since a child's peak memory includes what its parent held.
    if (wanted("program")) batchsim::bench::measure_program(argc > 1 ? argv[1] : "");
    if (wanted("engine")) batchsim::bench::measure_engine();
    if (wanted("docks")) batchsim::bench::measure_docks();
    if (wanted("live")) batchsim::bench::measure_live();
    if (wanted("prices")) batchsim::bench::measure_prices();
    if (wanted("routes")) batchsim::bench::measure_routes();
    if (wanted("rules")) batchsim::bench::measure_rules();
    if (wanted("scaling")) batchsim::bench::measure_scaling();
    if (wanted("servers")) batchsim::bench::measure_servers();
  } catch (const std::exception& error) {
    fmt::print(stderr, "batchsim_bench: {}\n", error.what());
    return 1;
  }
}
