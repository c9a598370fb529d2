// The bounds of Averbakh and Baysan (2013) on the worst-case ratio with a full window.
#pragma once

#include <algorithm>

namespace batchsim {

/// No deterministic policy has a lower worst case. `share` is T/D.
constexpr double published_lower_bound(double share) { return std::max(1.0, 2 / (1 + share)); }

/// The worst case of their algorithm.
constexpr double published_upper_bound(double share) {
  return share < 2 ? (2 + share / 2) / (1 + share / 2) : (share + 1) / share;
}

}  // namespace batchsim
