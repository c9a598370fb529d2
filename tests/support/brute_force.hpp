// Slow optima that share no code with the engine.
#pragma once

#include <algorithm>
#include <span>

#include "batchsim/model.hpp"

namespace batchsim::test {

/// The best of all ways to split the points into batches.
inline Cost best_partition(std::span<const Release> points, Time delivery) {
  Cost best = 1'000'000'000 * never;
  for (std::size_t ends = 0; ends < std::size_t{1} << (points.size() - 1); ++ends) {
    Cost cost = 1 * delivery;
    Time leaves = points.back().time;
    for (std::size_t i = points.size() - 1; i-- > 0;) {
      if ((ends >> i & 1U) != 0) {
        cost += 1 * delivery;
        leaves = points[i].time;
      }
      cost += points[i].count * (leaves - points[i].time);
    }
    best = std::min(best, cost);
  }
  return best;
}

}  // namespace batchsim::test
