#pragma once

#include "base/long_product.hpp"
#include "batchsim/plugin.hpp"

namespace batchsim::policies {

/// A target ratio R = 1 + excess / base, kept as a fraction so that tests against it are exact.
/// Both parts are under 2^63.
struct Ratio {
  Wide excess = 1;
  Wide base = 1;

  /// (2D + T) / (D + T), unless the parameter `ratio` is given.
  static Ratio of_certified(const Setup& setup);
  /// Averbakh and Baysan's: (2D + T/2) / (D + T/2) for T < 2D, and (T + D) / T beyond.
  static Ratio of_averbakh_baysan(const Setup& setup);
  /// What docs/theory/proof-phases.md proves: 1 + 5D/(5D + 3T) for T < 4D/3, and 1 + 2D/(3T)
  /// beyond.
  static Ratio proved(const Setup& setup);
  static Parameter parameter();

  double value() const { return 1 + static_cast<double>(excess) / static_cast<double>(base); }
  /// R * bound, rounded down.
  Cost times(Cost bound) const { return bound + Cost(bound.ticks() * excess / base); }
  /// cost - R * bound, times `base`. It is for a phase that is still open, whose costs are small.
  Wide shortfall(Cost cost, Cost bound) const {
    return (cost - bound).ticks() * base - bound.ticks() * excess;
  }
  bool covers(Cost cost, Cost bound) const {
    return !product_less(bound.ticks(), base + excess, cost.ticks(), base);
  }
};

}  // namespace batchsim::policies
