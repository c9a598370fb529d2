#pragma once

#include "batchsim/plugin.hpp"

namespace batchsim::policies {

/// Plans the window of all lanes together, as the search for the optimum does, and takes the plan's
/// first step. Orders that are left at the window's edge are charged as the past suggests. Where
/// planning would take too long, `stand_in` decides.
std::unique_ptr<RoutePolicy> make_fleet_planner(const Setup& setup,
                                                std::unique_ptr<RoutePolicy> stand_in);

}  // namespace batchsim::policies
