#pragma once

#include "batchsim/plugin.hpp"

namespace batchsim::policies {

/// Makes a policy whose bookkeeping assumes that orders leave only when it says so. Under rules the
/// depot also sends full vehicles and due orders, and holds others back. Whenever it has done so,
/// a fresh policy takes over, as if the lane began with the orders that are pending.
std::unique_ptr<Policy> restarted_after_rules(const Setup& setup,
                                              std::unique_ptr<Policy> (*make_plain)(const Setup&));

/// Wraps `make_plain` in that way, for use as a `PolicyType::make`.
template <auto make_plain>
std::unique_ptr<Policy> make_restarting(const Setup& setup) {
  return restarted_after_rules(setup, make_plain);
}

}  // namespace batchsim::policies
