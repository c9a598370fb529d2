// The least total delay for each number of deliveries.
#pragma once

#include <map>
#include <optional>
#include <span>
#include <vector>

#include "model/instance.hpp"
#include "model/prices.hpp"

namespace batchsim {

struct FrontierPoint {
  Tally tally;
  Cost cheapest;                ///< The schedule is optimal for delivery costs from this
  std::optional<Cost> dearest;  ///< up to this; without limit for the fewest deliveries.
};

/// The frontier of all lanes together; with two stages, for their own sequencing rule.
///
/// Least delay is convex in the number of deliveries. So the optimum for a delivery cost equal to
/// the slope between two known points is a new point between them, or shows that all between are
/// on a line. Each such step takes O(n).
class Frontier {
 public:
  explicit Frontier(std::span<const Lane> lanes);

  Count fewest() const { return known_.begin()->first; }
  Count most() const { return known_.rbegin()->first; }

  /// The point for `deliveries`, from `fewest` to `most`.
  FrontierPoint at(Count deliveries, Prices prices);

  /// Numbers of deliveries to show: all if there are at most `size`, or else about `size`, evenly
  /// spaced on a log scale, and those at and next to the optimum for `break_even`.
  std::vector<Count> sample(Count size, Time break_even);

 private:
  Cost least_delay(Count deliveries);
  /// The optimum for `delivery_cost` that has the fewest deliveries.
  Tally optimum_for(Cost delivery_cost) const;

  std::span<const Lane> lanes_;
  std::map<Count, Cost> known_;
};

}  // namespace batchsim
