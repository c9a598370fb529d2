#pragma once

#include "offline/solve.hpp"

namespace batchsim {

/// As `solve`, for the lanes of a fleet whose terms have a `Service`.
Solution solve_servers(const Lane& lanes, Time default_d, Count node_budget,
                       std::vector<Delivery>* schedule);

/// Whether the fleet has more work than it could do, even in full batches, while the orders come.
bool servers_are_overloaded(const Lane& lanes);

}  // namespace batchsim
