// The chance in a search. It uses no library function that could differ between platforms.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "base/seed.hpp"
#include "batchsim/model.hpp"

namespace batchsim::worst {

inline constexpr std::size_t most_points = 100;
inline constexpr Count most_orders_at_a_point = 1000;

class Dice {
 public:
  Dice(std::uint64_t seed, Time break_even, Time lookahead)
      : seed_(seed), break_even_(to_double(break_even)), lookahead_(to_double(lookahead)) {}

  double uniform() { return unit_interval(derive_seed(seed_, rolls_++)); }
  std::size_t below(std::size_t size) {
    return static_cast<std::size_t>(uniform() * static_cast<double>(size));
  }
  bool one_in(std::size_t size) { return below(size) == 0; }

  /// From 2^-octaves to 1, about evenly on a log scale.
  double fraction(std::size_t octaves) {
    const double mantissa = 1 + uniform();
    return std::ldexp(mantissa, -1 - static_cast<int>(below(octaves)));
  }

  /// A factor near 1, at any scale of nearness.
  double factor() {
    const double step = 1 + 2 * fraction(14);
    return one_in(2) ? step : 1 / step;
  }

  double break_even() const { return break_even_; }

  /// A millionth of D: "just", in "just past the window".
  double epsilon() const { return break_even_ / 1e6; }

  double past_the_window() const { return lookahead_ + epsilon(); }

  /// Either a gap at which rules tend to flip, such as just under D/2 or just over T, or any gap.
  double gap() {
    if (one_in(3)) return (2 * break_even_ + lookahead_) * fraction(10);
    const std::array marks{0.0, break_even_, lookahead_, std::abs(break_even_ - lookahead_),
                           break_even_ + lookahead_};
    const double mark = marks.at(below(marks.size()));
    const double share = one_in(2) ? 1 : static_cast<double>(1 + below(4));
    return std::abs(mark / share + (one_in(2) ? epsilon() : -epsilon()));
  }

  double count() { return one_in(3) ? std::floor(1 / fraction(9)) : 1; }

  /// A hundred of these stay within the limit on the span.
  Time longest_gap() const {
    return Time(static_cast<std::int64_t>(std::min(1e6 * break_even_, 2e16)));
  }
  /// The nearest gap that a search may use.
  Time to_gap(double ticks) const {
    return Time(std::llround(std::clamp(ticks, 1.0, to_double(longest_gap()))));
  }
  static Count to_count(double orders) {
    return std::llround(std::clamp(orders, 1.0, static_cast<double>(most_orders_at_a_point)));
  }
  /// At least one order more or fewer, as far as the limits allow.
  static Count near_count(Count orders, double factor) {
    return to_count(static_cast<double>(orders) * factor + (factor > 1 ? 1 : -1));
  }

 private:
  std::uint64_t seed_;
  std::uint64_t rolls_ = 0;
  double break_even_;
  double lookahead_;
};

}  // namespace batchsim::worst
