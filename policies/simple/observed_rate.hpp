// The classic rules' parameters, set from the orders released so far.
#pragma once

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "batchsim/plugin.hpp"

namespace batchsim::policies {

/// Refuses to work out the default of a parameter where its formula does not hold.
inline void check_the_default_of(const std::string& parameter, const Setup& setup) {
  if (setup.arguments != nullptr && setup.arguments->contains(parameter)) return;
  if (setup.break_even == Time{} || setup.rules.delay_shape != nullptr)
    throw std::invalid_argument(
        "give " + parameter + "=VALUE, since its default cannot be used with " +
        (setup.break_even == Time{} ? "a delivery cost of 0" : "a shape of delay"));
}

/// Estimates the rate L of orders. Until a second point is released it takes L = 1/D.
class ObservedRate {
 public:
  explicit ObservedRate(const Setup& setup) : break_even_(to_double(setup.break_even)) {}

  /// sqrt(2LD), the economic order quantity.
  double best_quantity(const View& view) { return std::sqrt(2 * rate(view) * break_even_); }

  /// sqrt(2D/L), the time in which that many arrive.
  Time best_interval(const View& view) {
    const double ticks = std::sqrt(2 * break_even_ / rate(view));
    return Time(std::max<std::int64_t>(1, std::llround(ticks)));
  }

 private:
  double rate(const View& view) {
    for (; counted_ < view.released; ++counted_)
      orders_ += view.known[counted_].count + (counted_ == view.delivered ? view.taken : 0);
    if (orders_ == 0) return 1 / break_even_;
    return static_cast<double>(orders_) / to_double(view.latest().time - view.known.front().time);
  }

  double break_even_;
  std::size_t counted_ = 1;  // The first point only starts the clock.
  Count orders_ = 0;
};

}  // namespace batchsim::policies
