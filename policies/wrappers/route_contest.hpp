// Trusts a model of a route only as far as it has paid.
#pragma once

#include <vector>

#include "batchsim/plugin.hpp"

namespace batchsim::policies {

/// Each of `rules` runs on a copy of the route's orders, in a simulation of its own. The real van
/// follows the one that has cost least. The first has the head start.
std::unique_ptr<Policy> make_route_contest(const Setup& setup,
                                           std::vector<std::unique_ptr<RoutePolicy>> rules);

}  // namespace batchsim::policies
