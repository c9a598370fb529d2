#pragma once

#include "batchsim/plugin.hpp"

namespace batchsim::policies {

/// A planner for a fleet, or for a lane with fines. It sweeps its window as the optimum's search
/// does, and takes the first step. What is left at the window's edge is charged as its past
/// suggests.
std::unique_ptr<RoutePolicy> make_fleet_planner(const Setup& setup);

}  // namespace batchsim::policies
