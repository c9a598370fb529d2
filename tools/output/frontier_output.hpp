#pragma once

#include <optional>
#include <vector>

#include "offline/frontier.hpp"
#include "output/table.hpp"

namespace batchsim::output {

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

Record frontier_record(const FrontierSample& frontier, const FrontierPoint& point);
Table frontier_table(const FrontierSample& frontier);
/// What a reader has to know: that it is a sample, or that it holds for one sequencing rule.
std::vector<std::string> frontier_caveats(const FrontierSample& frontier);
/// What one delivery fewer than the optimum's costs in waiting.
std::string frontier_finding(const FrontierSample& frontier);

}  // namespace batchsim::output
