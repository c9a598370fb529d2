// The rules that compete for a server, whose batch takes longer as it grows.
#pragma once

#include "batchsim/plugin.hpp"

namespace batchsim::policies {

/// Starts a batch once its oldest request has waited so long.
PolicyMaker fixed_delay(Time delay);

/// Starts a batch now, unless waiting for a request that is in sight would cost less. `setup` is
/// the fleet's.
std::unique_ptr<Policy> make_server_planner(const Setup& setup);

}  // namespace batchsim::policies
