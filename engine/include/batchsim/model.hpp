// Time, cost and release points: the quantities that a policy computes with. All are exact.
#pragma once

#include <cstdint>
#include <limits>

namespace batchsim {

__extension__ using Wide = __int128;

/// A number of orders or of deliveries.
using Count = std::int64_t;

/// A whole number of ticks. Quantities of different kinds do not convert to each other.
template <class Integer>
class Ticks {
 public:
  constexpr Ticks() = default;
  constexpr explicit Ticks(Integer ticks) : ticks_(ticks) {}
  constexpr Integer ticks() const { return ticks_; }

  constexpr Ticks& operator+=(Ticks other) { return *this = *this + other; }
  constexpr Ticks& operator-=(Ticks other) { return *this = *this - other; }
  friend constexpr Ticks operator+(Ticks a, Ticks b) { return Ticks(a.ticks_ + b.ticks_); }
  friend constexpr Ticks operator-(Ticks a, Ticks b) { return Ticks(a.ticks_ - b.ticks_); }
  friend constexpr Ticks operator/(Ticks a, Count b) { return Ticks(a.ticks_ / b); }
  friend constexpr bool operator==(Ticks a, Ticks b) { return a.ticks_ == b.ticks_; }
  friend constexpr bool operator<(Ticks a, Ticks b) { return a.ticks_ < b.ticks_; }
  friend constexpr bool operator>(Ticks a, Ticks b) { return b < a; }
  friend constexpr bool operator<=(Ticks a, Ticks b) { return !(b < a); }
  friend constexpr bool operator>=(Ticks a, Ticks b) { return !(a < b); }

 private:
  Integer ticks_ = 0;
};

/// An instant or a duration. The break-even wait D spans between 10^9 and 10^10 ticks.
using Time = Ticks<std::int64_t>;

/// A cost, in units of one order waiting for one tick. A delivery costs `1 * D`.
using Cost = Ticks<Wide>;

/// Later than every instant.
inline constexpr Time never{std::numeric_limits<std::int64_t>::max()};

/// The cost of `orders` waiting for `wait`.
constexpr Cost operator*(Count orders, Time wait) { return Cost(Wide{orders} * wait.ticks()); }
constexpr Cost operator*(Count times, Cost cost) { return Cost(times * cost.ticks()); }

/// How long `orders` (at least one) take to run up `cost`, rounded up to a tick. Zero for a cost
/// of zero or less. A wait that is longer than any input may be is cut short at 2^61 ticks.
constexpr Time time_to_accrue(Cost cost, Count orders) {
  constexpr Wide longest = Wide{1} << 61;
  if (const Wide below = cost.ticks() - 1; below >> 52 == 0) [[likely]] {
    // Doubles give the same whole part here, several times faster.
    const auto quotient =
        static_cast<double>(static_cast<std::int64_t>(below)) / static_cast<double>(orders);
    return Time(static_cast<std::int64_t>(quotient) + 1);
  }
  if (cost <= Cost{}) return Time{};
  const Wide wait = (cost.ticks() - 1) / orders + 1;
  return Time(static_cast<std::int64_t>(wait < longest ? wait : longest));
}

constexpr double to_double(Time time) { return static_cast<double>(time.ticks()); }
constexpr double to_double(Cost cost) {
  const auto narrow = static_cast<std::int64_t>(cost.ticks());
  return narrow == cost.ticks() ? static_cast<double>(narrow) : static_cast<double>(cost.ticks());
}

/// A release point: `count` orders, at least one, that become ready for delivery at `time`. With
/// priorities, `count` is the orders' weight, so a policy needs no special code for priorities.
struct Release {
  Time time;
  Count count = 1;

  friend constexpr bool operator==(const Release&, const Release&) = default;
};

}  // namespace batchsim
