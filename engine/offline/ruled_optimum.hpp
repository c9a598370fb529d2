// The offline optimum under dispatch rules. docs/rules.md has the method.
#pragma once

#include <vector>

#include "model/queue.hpp"
#include "model/tally.hpp"

namespace batchsim {

/// A schedule costs `delivery` for each vehicle, and its delay times `weight`.
struct Prices {
  Cost delivery;
  Count weight = 1;
};

/// The best schedule that loads in queue order, in O(n log n) at most, whatever the counts are. Its
/// deliveries go to `schedule`.
Tally ruled_optimum(const Queue& queue, Prices prices, std::vector<Delivery>* schedule = nullptr);

}  // namespace batchsim
