#pragma once

#include "batchsim/plugin.hpp"

namespace batchsim::policies {

/// Whether a * b < c * d, exactly, even where the products pass 128 bits.
bool long_product_less(Wide a, Wide b, Wide c, Wide d);

/// The same, and quick for factors of 64 bits.
inline bool product_less(Wide a, Wide b, Wide c, Wide d) {
  if ((a | b | c | d) >> 63 != 0) [[unlikely]]
    return long_product_less(a, b, c, d);
  const auto times = [](Wide x, Wide y) {
    return Wide{static_cast<std::int64_t>(x)} * static_cast<std::int64_t>(y);
  };
  return times(a, b) < times(c, d);
}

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
