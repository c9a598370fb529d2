// The rules that take part in the contests of `adaptive`.
#pragma once

#include "wrappers/contest.hpp"

namespace batchsim::policies {

std::vector<Entrant> entrants_for_a_lane(Setup setup);
std::vector<Entrant> entrants_for_a_route(const Setup& setup);
/// `first` runs `adaptive` on each lane.
std::vector<Entrant> entrants_for_a_fleet(const Setup& setup, std::unique_ptr<Policy> first);

}  // namespace batchsim::policies
