#include "offline/optimum.hpp"

#include <algorithm>

#include "base/parallel.hpp"
#include "offline/planner.hpp"

namespace batchsim {

Tally optimum(std::span<const Release> points, Time break_even) {
  Planner planner(1 * break_even);
  for (std::size_t i = 0; i < points.size(); ++i) {
    check_stop(i);
    planner.add(points[i]);
  }
  return planner.tally();
}

std::vector<Delivery> optimal_schedule(const Completions& ready, Time break_even) {
  Planner planner(1 * break_even);
  std::vector<std::uint32_t> batch_start;
  batch_start.reserve(ready.points.size());
  for (const Release point : ready.points) batch_start.push_back(planner.add(point));

  std::vector<Delivery> schedule;
  schedule.reserve(static_cast<std::size_t>(planner.tally().deliveries));
  for (std::size_t end = ready.points.size(); end > 0; end = batch_start[end - 1]) {
    Delivery& delivery = schedule.emplace_back();
    delivery.time = ready.points[end - 1].time;
    for (std::size_t i = batch_start[end - 1]; i < end; ++i) {
      delivery.orders += ready.points[i].count;
      delivery.delay += ready.points[i].count * (delivery.time - ready.points[i].time);
      if (!ready.flow.empty()) delivery.delay += ready.flow[i];
    }
  }
  std::ranges::reverse(schedule);
  return schedule;
}

Tally tally_of(std::span<const Delivery> schedule, Prices prices) {
  Tally tally;
  for (const Delivery& delivery : schedule) tally += prices.of(delivery);
  return tally;
}

}  // namespace batchsim
