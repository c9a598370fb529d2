#include "model/scale.hpp"

#include <boost/multiprecision/cpp_int.hpp>

#include "base/error.hpp"
#include "base/text.hpp"
#include "model/limits.hpp"

namespace batchsim {
namespace {

namespace mp = boost::multiprecision;
using Integer = mp::number<mp::cpp_int_backend<>, mp::et_off>;

constexpr Count least_break_even_ticks = 1'000'000'000;
constexpr Count batch_times_in_a_yardstick = 100;

/// An exact quotient with a positive denominator.
struct Fraction {
  Integer top;
  Integer bottom = 1;

  Fraction(Integer numerator, Integer denominator)
      : top(std::move(numerator)), bottom(std::move(denominator)) {}
  explicit Fraction(Decimal value) : top(value.digits) {
    Integer& scaled = value.exponent < 0 ? bottom : top;
    for (int i = 0; i < std::abs(value.exponent); ++i) scaled *= 10;
  }

  Fraction operator*(const Fraction& other) const {
    return {top * other.top, bottom * other.bottom};
  }
  Fraction operator/(const Fraction& other) const {
    return {top * other.bottom, bottom * other.top};
  }
  Fraction operator+(const Fraction& other) const {
    return {top * other.bottom + other.top * bottom, bottom * other.bottom};
  }
  bool operator<(const Fraction& other) const { return top * other.bottom < other.top * bottom; }
  Time nearest() const {
    return Time(static_cast<std::int64_t>((2 * top + bottom) / (2 * bottom)));
  }
};

Decimal seconds_in(std::optional<Unit> unit) {
  static constexpr std::array<Decimal, 6> seconds{
      {{1, -6}, {1, -3}, {1, 0}, {6, 1}, {36, 2}, {864, 2}}};
  return seconds.at(static_cast<std::size_t>(unit.value_or(Unit::s)));
}

Fraction break_even_in_units(const Scale& scale) {
  return Fraction(scale.delivery_cost()) / Fraction(scale.delay_cost());
}

}  // namespace

struct Durations {
  static Fraction exact_ticks(const Scale& scale, const Duration& duration) {
    if (duration.unit && !scale.unit()) {
      refuse({"unit", "us|ms|s|min|h|d"}, "{} has a unit, but the orders' times have none",
             quote(to_string(duration)));
    }
    Fraction ticks = Fraction(duration.amount) *
                     Fraction(seconds_in(duration.unit ? duration.unit : scale.unit())) /
                     Fraction(scale.seconds(1));
    if (duration.of_break_even && scale.forbids_shares_ && duration.amount.digits != 0)
      refuse("{} is a share of D, which varies here; write it in real time, such as 6h",
             quote(to_string(duration)));
    if (duration.of_break_even && scale.break_even() == Time{} && duration.amount.digits != 0)
      refuse("{} is a share of D, which is 0; write it in real time, such as 5ms",
             quote(to_string(duration)));
    if (duration.of_break_even)
      ticks =
          ticks * Fraction(scale.costs_for_durations_[0]) / Fraction(scale.costs_for_durations_[1]);
    if (Fraction(Decimal{scale.longest().ticks()}) < ticks) {
      refuse("{} is over the limit of {}", quote(to_string(duration)), scale.longest_in_words());
    }
    return ticks;
  }
};

Scale::Scale(Decimal delivery_cost, Decimal delay_cost, std::optional<Unit> unit)
    : delivery_cost_(delivery_cost), delay_cost_(delay_cost), unit_(unit) {
  assert(delivery_cost.digits > 0 && delay_cost.digits > 0);
  Fraction ticks = break_even_in_units(*this) * Fraction(seconds_in(unit));
  const Fraction least(Decimal{least_break_even_ticks});
  const Fraction ten(Decimal{10});
  for (; ticks < least; ++exponent_) ticks = ticks * ten;
  for (; !(ticks < least * ten); --exponent_) ticks = ticks / ten;
  yardstick_ = break_even_ = ticks.nearest();
}

Scale Scale::with_free_deliveries(double batch_time, Decimal delay_cost, std::optional<Unit> unit) {
  Scale scale(leading_digits(batch_times_in_a_yardstick * batch_time * to_double(delay_cost), 9),
              delay_cost, unit);
  scale.delivery_cost_ = scale.costs_for_durations_[0] = {};
  scale.break_even_ = {};
  return scale;
}

Scale Scale::fine_enough_for(double wait) const {
  constexpr int most_digits = 6;  // D, and a hundred gaps of that length, still fit in a `Time`.
  Scale finer = *this;
  for (int digit = 0; digit < most_digits && finer.in_units(yardstick_) >= 10 * wait; ++digit)
    ++finer.exponent_;
  finer.break_even_ = finer.break_even_for(delivery_cost_);
  return finer;
}

Scale Scale::at_costs(Decimal delivery_cost, Decimal delay_cost) const {
  Scale other(delivery_cost, delay_cost, unit_);
  other.costs_for_durations_ = costs_for_durations_;
  return other;
}

Wide Scale::ticks_from(const Scale& other, Wide ticks) const {
  return to_whole({ticks, exponent_ - other.exponent_}).value_or(Rounded{}).value;
}

Time Scale::longest() const { return Time(yardstick_.ticks() * limits::span_in_break_evens); }

std::string Scale::longest_in_words() const {
  return break_even_ > Time{}
             ? grouped(limits::span_in_break_evens /
                       ((break_even_ + yardstick_ / 2).ticks() / yardstick_.ticks())) +
                   " times D"
             : grouped(limits::span_in_break_evens * batch_times_in_a_yardstick) + " round trips";
}

std::optional<Rounded> Scale::ticks(Decimal amount, std::optional<Unit> unit) const {
  const Decimal seconds = seconds_in(unit ? unit : unit_);
  return to_whole({amount.digits * seconds.digits, amount.exponent + seconds.exponent + exponent_});
}

Time Scale::day() const {
  const Wide day = unit_ ? ticks({1}, Unit::d).value_or(Rounded{}).value : 0;
  return day <= longest().ticks() / 7 ? Time(static_cast<std::int64_t>(day)) : Time{};
}

Time Scale::break_even_for(Decimal delivery_cost) const {
  const Fraction share = Fraction(delivery_cost) / Fraction(delivery_cost_);
  const Fraction most(Decimal{limits::lane_cost_factor});
  if (most < share || share * most < Fraction(Decimal{1})) {
    refuse("a lane's delivery cost must lie within a factor of {} of the default one",
           grouped(limits::lane_cost_factor));
  }
  return (share * break_even_in_units(*this) * Fraction(seconds_in(unit_)) / Fraction(seconds(1)))
      .nearest();
}

Time Scale::time(const Duration& duration) const {
  return Durations::exact_ticks(*this, duration).nearest();
}

std::vector<Time> Scale::range(const Duration& from, const Duration& to,
                               const Duration& step) const {
  const Fraction first = Durations::exact_ticks(*this, from);
  const Fraction end = Durations::exact_ticks(*this, to);
  const Fraction stride = Durations::exact_ticks(*this, step);
  if (stride.top == 0) refuse("the step of a range must be above 0");
  if (!(first < end)) refuse("the range is empty: it runs from FROM up to, but not including, TO");
  const auto value = [&](Count i) { return first + stride * Fraction(Decimal{i}); };
  if (value(limits::range_values) < end) {
    refuse("the range is over the limit of {} values", grouped(limits::range_values));
  }
  std::vector<Time> times;
  for (Count i = 0; value(i) < end; ++i) times.push_back(value(i).nearest());
  return times;
}

Decimal Scale::decimal(Wide ticks) const {
  const Decimal seconds = seconds_in(unit_);
  const int exponent = -exponent_ - seconds.exponent;
  for (int places = 0;; ++places) {  // Three places always do: seconds.digits is under 1000.
    const Wide scaled = ticks * power_of_ten(places);
    const Decimal near{floor_divide(scaled + seconds.digits / 2, seconds.digits),
                       exponent - places};
    if (places == 3 || this->ticks(near).value_or(Rounded{}).value == ticks) return near;
  }
}

long double Scale::units(Wide ticks) const {
  const Decimal seconds = seconds_in(unit_);
  return to_long_double({ticks, -exponent_ - seconds.exponent}) /
         static_cast<long double>(seconds.digits);
}

double Scale::money(Cost cost) const { return money(Tally{cost, 0, {}}); }

/// D is rounded to a tick, so each delivery is taken at the price that the user gave. Only what a
/// lane pays beyond that goes through ticks.
double Scale::money(const Tally& tally) const {
  const long double beyond =
      units((tally.cost() - tally.parts * (tally.deliveries * break_even_)).ticks()) +
      (tally.rounding != 0 ? tally.rounding * units(1) : 0);
  return static_cast<double>(
      to_long_double(delivery_cost_) * static_cast<long double>(tally.deliveries) +
      to_long_double(delay_cost_) * beyond / static_cast<long double>(tally.parts));
}

long double Scale::ticks_for_money() const { return 1 / (to_long_double(delay_cost_) * units(1)); }

}  // namespace batchsim
