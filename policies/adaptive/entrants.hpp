// The rules that take part in the contests of `adaptive`.
#pragma once

#include "wrappers/contest.hpp"

namespace batchsim::policies {

std::vector<Entrant> entrants_for_a_lane(Setup setup);
std::vector<Entrant> entrants_for_a_route(const Setup& setup);
/// `first` runs `adaptive` on each lane.
std::vector<Entrant> entrants_for_a_fleet(const Setup& setup, std::unique_ptr<Policy> first);

/// For batch servers. `on_a_lane` is the best policy for a lane that never lacks a vehicle.
std::vector<Entrant> entrants_for_servers(const Setup& setup, const PolicyMaker& on_a_lane);

}  // namespace batchsim::policies
