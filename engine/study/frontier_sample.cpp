#include "study/frontier_sample.hpp"

#include <algorithm>

namespace batchsim {

bool FrontierSample::optimal(const FrontierPoint& point) const {
  const Cost delivery = 1 * scale.break_even();
  return point.cheapest <= delivery && delivery <= point.dearest.value_or(delivery);
}

const FrontierPoint& FrontierSample::best() const {
  return *std::ranges::min_element(points, std::less<>{},
                                   [&](const FrontierPoint& point) { return point.tally.cost(); });
}

double FrontierSample::mean_wait(const FrontierPoint& point) const {
  return scale.in_units(point.tally.delay) / static_cast<double>(orders);
}

FrontierSample sample_frontier(const Instance& instance, const Scale& scale, Count size) {
  Frontier frontier(instance.lanes);
  FrontierSample sample{scale, {}, frontier.most() - frontier.fewest() + 1, instance.orders(), {}};
  for (const Count deliveries : frontier.sample(size, scale.break_even()))
    sample.points.push_back(frontier.at(deliveries, {1 * scale.break_even()}));
  if (instance.two_stage()) sample.sequencing = instance.lanes[0].sequencing();
  return sample;
}

}  // namespace batchsim
