#include "planning/shaped_horizon.hpp"

#include <cmath>

#include "offline/shaped_optimum.hpp"

namespace batchsim::policies {

ShapedHorizon::ShapedHorizon(const Setup& setup)
    : shape_(*setup.rules.delay_shape), delivery_(setup.delivery_cost()) {
  const Release lone_order{};
  const Time longest_wait = shape_.last_within({&lone_order, 1}, delivery_) + Time(1);
  part_of_a_delivery_ =
      std::min(0.5, std::sqrt(to_double(setup.lookahead) / to_double(longest_wait)));
}

Decision ShapedHorizon::decide(const View& view) {
  const std::size_t pending = view.pending().size();
  if (!view.visible().empty() && 4 * view.shaped_delay_at(view.visible()[0].time) < delivery_)
    return Decision::wait("the next release comes before the delay is a quarter of a delivery");
  // A few batches ahead are enough to choose the next one.
  const std::size_t visible = std::min(view.visible().size(), 64 + 4 * pending);
  const Time edge =
      visible < view.visible().size() ? view.visible()[visible].time : view.known_until;
  std::vector<Release> points = view.pending_as_released();
  std::ranges::copy(view.visible().first(visible), std::back_inserter(points));

  const auto tail_delay = [&](std::size_t prefix) {
    return shape_.of(std::span(points).subspan(prefix), edge);
  };
  const auto charge = [&](Cost delay) {
    return part_of_a_delivery_ * to_double(delivery_) +
           (1 - part_of_a_delivery_) * to_double(delay);
  };
  const Time last_chance = view.last_time_within(delivery_) - (edge - view.now);
  if (visible == 0 && last_chance > view.now && edge == view.now)
    return Decision::wait_until(last_chance, "the delay is under D");
  double least = last_chance > view.now ? charge(tail_delay(0)) : HUGE_VAL;
  std::size_t best = 0;
  const std::vector<ShapedPrefix> plans =
      plan_shaped_prefixes(points, shape_, delivery_, pending, view.now);
  for (std::size_t prefix = points.size(); prefix >= pending; --prefix) {
    const Cost tail = tail_delay(prefix);
    if (tail > delivery_) break;
    const double cost = to_double(plans[prefix].cost) + (prefix < points.size() ? charge(tail) : 0);
    if (cost < least) std::tie(least, best) = std::pair(cost, prefix);
  }
  if (best == 0) return Decision::wait_until(last_chance, "the best plan leaves everything");
  while (plans[best].last_batch_starts > 0) best = plans[best].last_batch_starts;
  return best == pending ? Decision::deliver("the best plan delivers now")
                         : Decision::wait("the best plan delivers later");
}

}  // namespace batchsim::policies
