#include "offline/route/problem.hpp"
#include "base/parallel.hpp"

#include <map>
#include <numeric>

namespace batchsim::route {
namespace {

Problem problem_of(const Lane& route, Time default_d, std::span<const RouteOrder> orders) {
  const Count unit = route.rules().weight_unit;
  OpeningHours hours(route.rules());
  Problem problem{hours.next(orders[0].release), unit * route.trip().ticks};
  problem.orders = std::ssize(orders);
  auto grain = static_cast<std::int64_t>(problem.trip.ticks());
  std::map<std::size_t, std::size_t> stop_of_lane;
  for (const RouteOrder& order : orders) {
    const Time leaves = hours.next(order.release) - problem.origin;
    if (problem.times.empty() || problem.times.back() < leaves) problem.times.push_back(leaves);
    const auto [place, added] = stop_of_lane.try_emplace(order.lane, problem.stops.size());
    if (added) {
      problem.lanes.push_back(order.lane);
      problem.stops.push_back({{}, unit * route.stops()[order.lane].real_break_even(default_d)});
    }
    StopOrders& stop = problem.stops[place->second];
    grain = std::gcd(std::gcd(grain, leaves.ticks()), static_cast<std::int64_t>(stop.stop.ticks()));
    const auto slot = static_cast<std::uint32_t>(problem.times.size() - 1);
    stop.add({slot, order.count, order.count * (order.release - problem.origin),
              order.latest == never ? never : order.latest - problem.origin});
  }
  for (StopOrders& stop : problem.stops) stop.finish();
  problem.grain = grain;
  return problem;
}

}  // namespace

std::uint32_t Problem::last_slot(std::size_t stop, std::size_t point) const {
  const std::vector<StopOrders::Point>& points = stops[stop].points;
  const Count weight = stops[stop].weight_of(point);
  const Time until = std::min(points[point].latest,
                              times[points[point].slot] + time_to_accrue(trip, weight) - Time(1));
  const auto first = times.begin() + points[point].slot;
  const auto end = point + 1 < points.size() ? times.begin() + points[point + 1].slot : times.end();
  return static_cast<std::uint32_t>(std::upper_bound(first + 1, end, until) - 1 - times.begin());
}

std::vector<Problem> problems_of(const Lane& route, Time default_d) {
  const std::span<const RouteOrder> orders = route.route()->orders;
  const Count unit = route.rules().weight_unit;
  const Time trip = route.trip().ticks;
  OpeningHours hours(route.rules());
  std::vector<Problem> problems;
  std::size_t start = 0;
  Time reach = Time{} - never;  // By when all orders so far have left, in some best schedule.
  for (std::size_t i = 0; i < orders.size(); ++i) {
    const Time leaves = hours.next(orders[i].release);
    if (i > 0 && leaves > reach)
      problems.push_back(
          problem_of(route, default_d, orders.first(i).subspan(std::exchange(start, i))));
    const Cost alone = unit * (trip + route.stops()[orders[i].lane].real_break_even(default_d));
    reach = std::max(reach,
                     std::min(orders[i].latest, leaves + time_to_accrue(alone, orders[i].count)));
  }
  problems.push_back(problem_of(route, default_d, orders.subspan(start)));
  return problems;
}

Count Problem::chances() const {
  Count all = 0;
  for (std::size_t k = 0; k < stops.size(); ++k) {
    for (std::size_t i = 0; i < stops[k].points.size(); ++i)
      all += 1 + last_slot(k, i) - stops[k].points[i].slot;
  }
  return all;
}

void in_parallel_if(Count steps, std::size_t size, const std::function<void(std::size_t)>& body) {
  if (steps > 20'000) return parallel_for(size, body);
  for (std::size_t i = 0; i < size; ++i) body(i);
}

}  // namespace batchsim::route
