// batchsim_bench [ORDERS.csv]. It leaves its files in the working directory.
#include <fmt/core.h>

#include <exception>

#include "measure.hpp"

int main(int argc, char** argv) {
  try {
    // This comes first, since a child's peak memory includes what its parent held.
    batchsim::bench::measure_program(argc > 1 ? argv[1] : "");
    batchsim::bench::measure_engine();
    batchsim::bench::measure_scaling();
  } catch (const std::exception& error) {
    fmt::print(stderr, "batchsim_bench: {}\n", error.what());
    return 1;
  }
}
