// Trusts the fleet's planner only as far as it has paid.
#pragma once

#include "batchsim/plugin.hpp"

namespace batchsim::policies {

/// `adaptive` for a fleet, or for a lane with fines. The planner and some thresholds each run on a
/// copy of the orders, and the real vehicles follow the one that has cost least.
std::unique_ptr<Policy> make_fleet_contest(const Setup& setup);

}  // namespace batchsim::policies
