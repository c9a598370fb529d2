#include "study/optima.hpp"

#include "base/parallel.hpp"
#include "offline/replay.hpp"

namespace batchsim {

std::vector<LaneOptimum> solve_lanes(const Instance& instance, Time break_even, Count node_budget,
                                     const SolverProgress& progress) {
  const Count orders = instance.orders();
  std::vector<LaneOptimum> optima(instance.lanes.size());
  parallel_for(optima.size(), [&](std::size_t i) {
    const Lane& lane = instance.lanes[i];
    LaneOptimum& best = optima[i];
    best.solution = solve(lane, break_even, share_of(node_budget, lane, orders), &best.schedule,
                          i == 0 ? progress : nullptr);
    if (lane.rules().any() || lane.rules().tariff || lane.route() != nullptr)
      best.service = replay(lane, break_even, best.schedule);
  });
  return optima;
}

}  // namespace batchsim
