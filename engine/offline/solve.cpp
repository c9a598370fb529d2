#include "offline/solve.hpp"

#include <utility>

#include "offline/fleet/fleet_optimum.hpp"
#include "offline/optimum.hpp"
#include "offline/replay.hpp"
#include "offline/route/route_optimum.hpp"
#include "offline/ruled_optimum.hpp"
#include "offline/sequence_search.hpp"
#include "offline/server/server_optimum.hpp"
#include "offline/shaped_optimum.hpp"

namespace batchsim {
namespace {

/// The first jobs, up to where they can be solved without the rest.
///
/// Whatever their sequence, they can all be done by their last release plus all their work. If the
/// next release is D or more after that, an order that waited for it would pay at least as much as
/// a delivery of its own, so some optimum shares neither machine time nor a delivery across it.
std::span<const Job> first_part(std::span<const Job> jobs, Time break_even) {
  Time work = jobs[0].processing;
  std::size_t end = 1;
  for (; end < jobs.size() && jobs[end].release < jobs[end - 1].release + work + break_even;
       ++end) {
    work += jobs[end].processing;
  }
  return jobs.first(end);
}

Count part_of(Count budget, Count part, Count whole) {
  return static_cast<Count>(Wide{budget} * part / whole);
}

Solution solve_without_preemption(const Lane& lane, Time break_even, Count node_budget,
                                  std::vector<Delivery>& schedule) {
  Cost bound;
  for (std::span<const Job> rest = lane.jobs(); !rest.empty();) {
    const std::span<const Job> part = first_part(rest, break_even);
    rest = rest.subspan(part.size());
    const Sequenced found =
        search_sequence(part, break_even, part_of(node_budget, std::ssize(part), lane.orders()));
    bound += found.bound;
    const Completions ready = completions_of(part, spells_in_order(part, found.order));
    for (const Delivery& delivery : optimal_schedule(ready, break_even))
      schedule.push_back(delivery);
  }
  const Tally best = tally_of(schedule, {1 * break_even});
  return {best, best.cost() - bound};
}

/// If all batches take equally long, a wait until the return only adds a constant. The fleet's own
/// search then has the closer bounds for several lanes.
bool needs_the_server_search(const Lane& lane) {
  const FleetTerms* fleet = lane.details().fleet.get();
  return fleet != nullptr && fleet->service.any() &&
         (fleet->service.time_per_load > Time{} || lane.details().fines ||
          lane.stops().size() == 1);
}

}  // namespace

Count share_of(Count node_budget, const Lane& lane, Count all_orders) {
  return lane.route() != nullptr ? node_budget : part_of(node_budget, lane.orders(), all_orders);
}

Solution solve(const Lane& lane, Time default_d, Count node_budget, std::vector<Delivery>* schedule,
               const SolverProgress& progress) {
  const bool limited = lane.details().fleet || lane.details().fines;
  if (lane.details().trip && lane.route() != nullptr)
    return (limited || lane.stops()[0].rules().capacity > 0 ? solve_limited_route : solve_route)(
        lane, default_d, node_budget, schedule, progress);
  if (needs_the_server_search(lane)) return solve_servers(lane, default_d, node_budget, schedule);
  if (limited) return solve_fleet(lane, default_d, node_budget, schedule, progress);
  const Time break_even = lane.break_even(default_d);
  if (lane.rules().tariff || lane.rules().priorities || lane.rules().delay_shape != nullptr) {
    std::vector<Delivery> deliveries;
    if (const DelayShape* shape = lane.rules().delay_shape) {
      deliveries = shaped_optimum(lane.points(), *shape, 1 * break_even);
    } else if (lane.rules().tariff) {
      deliveries = tariff_optimum(lane.queue());
    } else if (lane.rules().any()) {
      ruled_optimum(lane.queue(), {1 * break_even}, &deliveries);
    } else {
      deliveries = optimal_schedule(lane.completions(), break_even);
      count_orders(lane, deliveries);
    }
    const Tally best = replay(lane, default_d, deliveries).tally;
    if (schedule != nullptr) *schedule = std::move(deliveries);
    return {best, Cost{}};
  }
  if (lane.rules().any()) return {ruled_optimum(lane.queue(), {1 * break_even}, schedule), Cost{}};
  if (lane.two_stage() && lane.sequencing() != Sequencing::srpt) {
    std::vector<Delivery> deliveries;
    const Solution solution = solve_without_preemption(lane, break_even, node_budget, deliveries);
    if (schedule != nullptr) *schedule = std::move(deliveries);
    return solution;
  }
  // SRPT makes every k-th completion as early as it can be, so its completions are the best ones.
  if (schedule != nullptr) {
    *schedule = optimal_schedule(lane.completions(), break_even);
    return {tally_of(*schedule, {1 * break_even}), Cost{}};
  }
  Tally best = optimum(lane.points(), break_even);
  best.add_waits(lane.flow());
  return {best, Cost{}};
}

}  // namespace batchsim
