// What the policies that certify a ratio have in common.
#pragma once

#include "planning/guard.hpp"
#include "planning/rolling_horizon.hpp"

namespace batchsim::policies {

using GuardedHorizon = Guard<RollingHorizon>;

/// What they all are under dispatch rules, where no phase can be certified: `horizon`, guarded by
/// `cutoff`.
std::unique_ptr<Policy> make_ruled_guarded(const Setup& setup);

/// Completes the type of a policy that is a `Rule` with the ratio `target`.
template <class Rule, Ratio (*target)(const Setup&)>
PolicyType certifying(PolicyType type) {
  type.make = [](const Setup& setup) -> std::unique_ptr<Policy> {
    if (setup.rules.any()) return make_ruled_guarded(setup);
    return std::make_unique<Rule>(setup, target(setup));
  };
  type.guarantee += "; under rules as cutoff";
  type.ratio = [](const Setup& setup) {
    return setup.rules.any() ? ratio_of_cutoff(setup) : target(setup).value();
  };
  type.knows_rules = true;
  return type;
}

}  // namespace batchsim::policies
