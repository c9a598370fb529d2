// Simple rules for a fleet, which need no past and no model.
#pragma once

#include <vector>

#include "batchsim/plugin.hpp"

namespace batchsim::policies {

/// One that sends a lane at once; and some that wait for its delay, or for a lull in its orders, to
/// be worth a vehicle. Those differ in what they take a vehicle's time to be worth, and in whether
/// they avoid fines.
std::vector<std::unique_ptr<RoutePolicy>> make_thresholds(const RouteView& view);

}  // namespace batchsim::policies
