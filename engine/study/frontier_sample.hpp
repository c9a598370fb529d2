#pragma once

#include "model/scale.hpp"
#include "offline/frontier.hpp"

namespace batchsim {

/// The points of a frontier that are shown.
struct FrontierSample {
  Scale scale;
  std::vector<FrontierPoint> points;
  Count possible = 0;  ///< How many numbers of deliveries there are.
  Count orders = 0;
  std::optional<Sequencing> sequencing;  ///< With two stages, the rule that it holds for.

  bool complete() const { return std::ssize(points) == possible; }
  /// At the scale's own costs.
  bool optimal(const FrontierPoint& point) const;
  const FrontierPoint& best() const;
  double mean_wait(const FrontierPoint& point) const;
};

FrontierSample sample_frontier(const Instance& instance, const Scale& scale, Count size);

}  // namespace batchsim
