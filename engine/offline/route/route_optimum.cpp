#include "offline/route/route_optimum.hpp"

#include <atomic>

#include "base/parallel.hpp"
#include "offline/replay.hpp"
#include "offline/route/search.hpp"

namespace batchsim {
namespace route {
namespace {

void list_deliveries(const Problem& problem, const Timetable& timetable,
                     std::vector<Delivery>& schedule) {
  for (std::size_t k = 0; k < problem.stops.size(); ++k) {
    each_batch(problem.stops[k], timetable.slots[k], [&](const Batch& batch) {
      const Time time = problem.times[batch.slot];
      schedule.push_back({problem.origin + time, batch.weight, batch.weight * time - batch.moment,
                          1, problem.lanes[k]});
    });
  }
}

}  // namespace
}  // namespace route

Solution solve_route(const Lane& route, Time default_d, Count node_budget,
                     std::vector<Delivery>* schedule, const SolverProgress& progress) {
  const std::vector<route::Problem> problems = route::problems_of(route, default_d);
  const Count orders = std::ssize(route.route()->orders);
  // A small route may take long for each order, and a large one as long as reading it some thousand
  // times.
  const Count for_an_order = std::max<Count>(
      1, std::clamp<Count>(400 * node_budget / orders, node_budget / 200, node_budget / 16));
  // On a large route the last half per cent would take most of the time.
  const double gap_to_accept = orders > node_budget / 100 ? 0.005 : 0;
  std::vector<route::Found> found(problems.size());
  std::atomic<Count> done = 0;
  const auto report = [&](Count steps) {
    if (progress)
      progress(static_cast<std::size_t>(done += steps),
               static_cast<std::size_t>(for_an_order * orders));
  };
  parallel_for(problems.size(), [&](std::size_t i) {
    found[i] =
        route::search(problems[i], {for_an_order * problems[i].orders, gap_to_accept}, report);
  });

  std::vector<Delivery> deliveries;
  Cost gap;
  for (std::size_t i = 0; i < problems.size(); ++i) {
    route::list_deliveries(problems[i], found[i].best, deliveries);
    gap += found[i].best.cost - found[i].bound;
  }
  std::ranges::sort(deliveries, {}, [](const Delivery& delivery) {
    return std::pair(delivery.time, delivery.stop);
  });
  count_orders(route, deliveries);
  const Tally tally = replay(route, default_d, deliveries).tally;
  if (schedule != nullptr) *schedule = std::move(deliveries);
  const Count unit = route.rules().weight_unit;
  return {tally, (gap + Cost(unit - 1)) / unit};
}

}  // namespace batchsim
