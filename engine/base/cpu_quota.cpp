#include "base/cpu_quota.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <limits>

#include "base/text.hpp"

namespace batchsim {
namespace {

/// Version 2 has both numbers in one file, or "max". Version 1 has two files, and -1.
double quota_in(const std::string& folder) {
  double quota = 0;
  double period = 0;
  if (!(std::ifstream(folder + "/cpu.max") >> quota >> period)) {
    std::ifstream(folder + "/cpu.cfs_quota_us") >> quota;
    std::ifstream(folder + "/cpu.cfs_period_us") >> period;
  }
  return quota > 0 && period > 0 ? quota / period : std::numeric_limits<double>::max();
}

}  // namespace

int cpu_quota(const std::string& membership, const std::string& root) {
  double cores = std::numeric_limits<int>::max();
  std::ifstream groups(membership);
  for (std::string line; std::getline(groups, line);) {
    const std::vector<std::string_view> parts = split(line, ":");
    if (parts.size() < 3 ||
        !(parts[1].empty() || std::ranges::count(split(parts[1], ","), "cpu") > 0))
      continue;
    const std::string mount = parts[1].empty() ? root : root + "/cpu";
    for (std::string path(parts[2]);; path.erase(path.rfind('/'))) {
      cores = std::min(cores, quota_in(mount + path));
      if (!has_part(path, "/")) break;
    }
  }
  return static_cast<int>(std::ceil(cores));
}

}  // namespace batchsim
