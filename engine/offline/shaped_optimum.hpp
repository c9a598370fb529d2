// The optimum of a lane whose delay has a shape. docs/theory/optimum.md has the method.
#pragma once

#include <vector>

#include "batchsim/rules.hpp"
#include "model/prices.hpp"

namespace batchsim {

/// The cheapest way to deliver the first so many points.
struct ShapedPrefix {
  Cost cost;
  std::size_t last_batch_starts = 0;
};

/// Gives the cheapest way for each prefix of `points`, by its length. The first `pending` points
/// leave together and no sooner than `now`, so shorter prefixes are not filled in.
std::vector<ShapedPrefix> plan_shaped_prefixes(std::span<const Release> points,
                                               const DelayShape& shape, Cost delivery,
                                               std::size_t pending, Time now);

std::vector<Delivery> shaped_optimum(std::span<const Release> points, const DelayShape& shape,
                                     Cost delivery);

}  // namespace batchsim
