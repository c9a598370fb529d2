// What is known of the best ratio that a policy can have. docs/theory/guarantees.md has the proofs.
#pragma once

#include "simulation/window.hpp"

namespace batchsim {

struct KnownBounds {
  double published_lower;  ///< Averbakh and Baysan's (2013), for a full window.
  double published_upper;
  double lower;  ///< The best that we know of, for a deterministic policy.
  double upper;
  double randomized_lower;  ///< The bounds on the expected ratio of a randomized policy.
  double randomized_upper;
};

/// `share` is T/D.
KnownBounds known_bounds(double share, WindowModel window);

/// The expected ratio of `lottery`, for a share of at most 1.
double lottery_ratio(double share);

}  // namespace batchsim
