#include <fmt/core.h>

#include <fstream>

#include "measure.hpp"
#include "rivals.hpp"

namespace batchsim::bench {

Timed simpy_model(std::span<const double> times, double break_even) {
  std::ofstream("times.bin", std::ios::binary)
      .write(reinterpret_cast<const char*>(times.data()),
             static_cast<std::streamsize>(times.size_bytes()));
  run_process(
      fmt::format("/usr/bin/python3 '{}' times.bin {} >simpy.txt", SIMPY_MODEL, break_even));
  Timed result;
  std::ifstream("simpy.txt") >> result.cost >> result.seconds;
  return result;
}

}  // namespace batchsim::bench
