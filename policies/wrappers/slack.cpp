#include "wrappers/slack.hpp"

#include <algorithm>

namespace batchsim::policies {

Slack::Slack(const Setup& setup, Ratio ratio, Count allowance)
    : delivery_cost_(setup.delivery_cost()),
      ratio_(ratio),
      low_excess_(std::min(1.0, 0.999 * (ratio.value() - 1))),
      planner_(delivery_cost_),
      allowance_(allowance * delivery_cost_),
      slack_(allowance_) {}

/// The batches' orders are released in spans of time that do not overlap, and any schedule pays the
/// quick bound within each. So those bounds may be added up.
void Slack::start_batch(const View& view) {
  const Cost cost = view.deliveries * delivery_cost_ + view.past_delay;
  const auto points = view.known.first(view.delivered).subspan(delivered_);
  const Cost bound = quick_bound(points, view.now);
  slack_ +=
      bound + Cost(static_cast<std::int64_t>(to_double(bound) * low_excess_)) - (cost - cost_);
  delivered_ = view.delivered;
  time_ = view.now;
  cost_ = cost;
  deliveries_ = view.deliveries;
}

[[gnu::noinline]] Cost Slack::exact(const View& view) {
  if (planner_.points() == delivered_) return slack_;
  for (const Release point : view.known.first(delivered_).subspan(planner_.points()))
    planner_.add(point);
  slack_ = ratio_.times(planner_.bound(time_)) + allowance_ - cost_;
  return slack_;
}

/// The least that any schedule pays for some points until `end`, up to the cost of two deliveries.
Cost Slack::quick_bound(std::span<const Release> points, Time end) const {
  Count orders = 0;
  Cost held;
  Cost saved = delivery_cost_;  // By the best single delivery, which may be none.
  for (const Release point : points) {
    orders += point.count;
    held += point.count * (end - point.time);
    saved = std::max(saved, orders * (end - point.time));
  }
  return std::min(held - saved + delivery_cost_, 2 * delivery_cost_);
}

}  // namespace batchsim::policies
