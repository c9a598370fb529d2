#include <fmt/format.h>

#include <fstream>

#include "measure.hpp"
#include "rivals.hpp"

namespace batchsim::bench {

Timed python_model(const char* script, std::span<const double> times, double break_even) {
  std::ofstream("times.bin", std::ios::binary)
      .write(reinterpret_cast<const char*>(times.data()),
             static_cast<std::streamsize>(times.size_bytes()));
  run_process(fmt::format("{}/{} times.bin {} >timed.txt", RUN_SCRIPT, script, break_even));
  Timed result;
  std::ifstream("timed.txt") >> result.cost >> result.seconds;
  return result;
}

}  // namespace batchsim::bench
