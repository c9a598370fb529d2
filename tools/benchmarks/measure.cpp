#include "measure.hpp"

#include <fmt/format.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>
#include <cmath>

#include <algorithm>
#include <chrono>
#include <limits>
#include <stdexcept>

namespace batchsim::bench {

std::vector<double> best_seconds(const std::vector<std::function<void()>>& works, int rounds) {
  std::vector<double> best(works.size(), std::numeric_limits<double>::infinity());
  for (int round = 0; round < rounds; ++round) {
    for (std::size_t i = 0; i < works.size(); ++i) {
      const auto start = std::chrono::steady_clock::now();
      works[i]();
      const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
      best[i] = std::min(best[i], taken.count());
    }
  }
  return best;
}

double run_process(const std::string& command) {
  const pid_t child = fork();
  if (child == 0) {
    execlp("sh", "sh", "-c", command.c_str(), nullptr);
    _exit(127);
  }
  int status = 1;
  rusage usage{};
  if (child < 0 || wait4(child, &status, 0, &usage) < 0 || status != 0)
    throw std::runtime_error("failed: " + command);
  return 1024.0 * static_cast<double>(usage.ru_maxrss);
}

void check_cost(std::string_view rival, double cost, double ours) {
  // The rivals round differently, so a release within a tick of an alarm can change a batch.
  if (std::abs(cost / ours - 1) > 1e-5)
    throw std::runtime_error(
        fmt::format("{} gives a cost of {}, and batchsim {}", rival, cost, ours));
}

}  // namespace batchsim::bench
