// Runs of policies on lists of points. Throughout, D is 10 units.
#pragma once

#include <doctest/doctest.h>

#include <random>
#include <string>
#include <vector>

#include "study/study.hpp"

namespace batchsim::test {

using Points = std::vector<Release>;

inline constexpr Time unit{100'000'000};
inline constexpr Time break_even{10 * unit.ticks()};

Time at(double units);
double in_units(Cost cost);
const Scale& scale();
const Catalog& catalog();

/// The points 0, 2x2, 3, 9, 11x3, 30 and 36, whose optimum is 43.
Points worked_case();

struct Step {
  Time time;
  bool delivers = false;
  Time alarm;
  std::string reason;

  friend bool operator==(const Step&, const Step&) = default;
};

struct Trial {
  Outcome outcome;
  std::vector<Step> steps;

  double cost() const { return in_units(outcome.tally.cost()); }
  std::vector<double> deliveries() const;
};

Study study_of(const std::string& policy, Time lookahead, WindowModel window = WindowModel::full);
Trial run(const std::string& policy, const Lane& lane, Time lookahead = {},
          WindowModel window = WindowModel::full);
double optimum_of(const Points& points);

/// Every policy that is online, and the settings that change how one decides.
std::vector<std::string> online_policies();

class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}

  /// Both ends are included.
  Count between(Count low, Count high);
  double uniform();
  /// Points that are hard on policies: heavy counts, clusters, gaps just over `lookahead`, and gaps
  /// near the time at which the delay reaches D.
  Points points(Count size, Time lookahead);
  /// Whole releases and processing times, by release.
  std::vector<Job> jobs(Count size);

 private:
  std::mt19937_64 engine_;
};

}  // namespace batchsim::test
