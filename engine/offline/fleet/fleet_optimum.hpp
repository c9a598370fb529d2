#pragma once

#include "offline/fleet/sweep.hpp"
#include "offline/solve.hpp"

namespace batchsim {
namespace fleet {

Problem problem_of(const Lane& lanes, Time default_d);
std::vector<Delivery> deliveries_of(const Problem& problem, std::span<const Trip> trips);

}  // namespace fleet

/// As `solve`, for the lanes of a fleet, or for one lane with fines. They share no trips.
Solution solve_fleet(const Lane& lanes, Time default_d, Count node_budget,
                     std::vector<Delivery>* schedule, const SolverProgress& progress);

/// As `solve`, for a route that has a capacity, a fleet or fines. The bounds may be far apart.
Solution solve_limited_route(const Lane& route, Time default_d, Count node_budget,
                             std::vector<Delivery>* schedule, const SolverProgress& progress);

}  // namespace batchsim
