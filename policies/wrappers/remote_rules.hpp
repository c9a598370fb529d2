#pragma once

#include "batchsim/plugin.hpp"

namespace batchsim::policies {

/// Makes a policy that plans with the rules, so that rules which are out of reach change nothing.
/// Those are a maximum wait of 10 D or more, and a capacity, or a card's flat price, for 1,000
/// orders or a load of 100,000.
///
/// If the lane has no others, the policy for a plain lane decides. Should one of them bind after
/// all, the policy for the rules takes over, and a run with a guarantee counts as uncertified.
std::unique_ptr<Policy> plain_until_bound(const Setup& setup,
                                          std::unique_ptr<Policy> (*make_any)(const Setup&));

/// As `plain_until_bound`, for a `PolicyType::make`.
template <auto make_any>
std::unique_ptr<Policy> make_plain_until_bound(const Setup& setup) {
  return plain_until_bound(setup, make_any);
}

}  // namespace batchsim::policies
