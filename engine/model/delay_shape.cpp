#include "model/delay_shape.hpp"

#include <cmath>

#include "base/decimal.hpp"
#include "base/error.hpp"
#include "base/text.hpp"

namespace batchsim {
namespace {

/// A wait that is longer than this ends `beyond_all_time`, for which no policy can set an alarm.
constexpr double longest_wait_in_ticks = 0x1p61;
constexpr Time beyond_all_time{8'000'000'000'000'000'000};

/// The power of a shape that has one, and otherwise 1.
double power_of(std::string_view text) {
  const std::vector<std::string_view> sides = split(text, "=");
  if (sides.size() == 1 && is_one_of(sides[0], "linear longest")) return 1;
  if (sides.size() != 2 || sides[0] != "power")
    refuse("{} is not a shape of delay; write linear, longest, or a power such as power=2",
           quote(text));
  const double power = to_double(parse_decimal(sides[1]));
  if (power < 0.01 || power > 100) refuse("the power must lie between 0.01 and 100");
  return power;
}

class LongestWait final : public DelayShape {
 public:
  Cost of(std::span<const Release> batch, Time time) const override {
    return batch.empty() ? Cost{} : 1 * std::max(Time{}, time - batch[0].time);
  }
  Cost added_by(std::span<const Release> older, Time oldest, Time /*time*/) const override {
    return of(older, oldest);
  }
  Time last_within(std::span<const Release> batch, Cost limit) const override {
    return batch[0].time + Time(static_cast<std::int64_t>(std::min(limit.ticks(), Wide{1} << 61)));
  }
};

class PowerOfWait final : public DelayShape {
 public:
  PowerOfWait(double power, double ticks_per_unit) : power_(power), unit_(ticks_per_unit) {}

  Cost of(std::span<const Release> batch, Time time) const override {
    constexpr Cost most{Wide{1} << 100};
    Cost sum;
    for (const auto [release, count] : batch) {
      if (time <= release) break;
      const double each = unit_ * std::pow(to_double(time - release) / unit_, power_);
      const double all = std::min(static_cast<double>(count) * each, to_double(most)) + 0.5;
      sum += all < 0x1p62 ? Cost(static_cast<std::int64_t>(all)) : Cost(static_cast<Wide>(all));
      if (sum >= most) return most;
    }
    return sum;
  }
  Cost added_by(std::span<const Release> older, Time /*oldest*/, Time time) const override {
    return of(older, time);
  }

  Time last_within(std::span<const Release> batch, Cost limit) const override {
    double orders = 0;
    for (const Release point : batch) orders += static_cast<double>(point.count);
    // The answer lies between those for a batch that came all at its first and at its last release.
    const double wait = unit_ * std::pow((to_double(limit) + 0.5) / orders / unit_, 1 / power_);
    if (wait >= longest_wait_in_ticks) return beyond_all_time;
    Time within = batch[0].time + Time(std::llround(wait));
    Time beyond = batch.back().time + Time(std::llround(wait) + 1);
    double under = 0;
    double over = 0;
    const auto excess = [&](Time time) { return to_double(of(batch, time) - limit) - 0.5; };
    for (Time step(1); (under = excess(within)) > 0; step += step) within -= step;
    for (Time step(1); (over = excess(beyond)) < 0; step += step) beyond += step;
    // False position, in the Illinois variant: an end that stays twice has its value halved.
    for (int stayed = 0; beyond - within > Time(1);) {
      const Time span = beyond - within;
      const Time guess(std::llround(to_double(span) * under / (under - over)));
      const Time time =
          within + (std::abs(stayed) > 3 ? span / 2 : std::clamp(guess, Time(1), span - Time(1)));
      if (const double value = excess(time); value < 0) {
        std::tie(within, under) = std::pair(time, value);
        if ((stayed = std::max(stayed, 0) + 1) > 1) over /= 2;
      } else {
        std::tie(beyond, over) = std::pair(time, value);
        if ((stayed = std::min(stayed, 0) - 1) < -1) under /= 2;
      }
    }
    return within;
  }

 private:
  double power_;
  double unit_;
};

}  // namespace

std::shared_ptr<const DelayShape> read_delay_shape(std::string_view text, double ticks_per_unit) {
  if (trim(text) == "longest") return std::make_shared<const LongestWait>();
  const double power = power_of(text);
  return power == 1 ? nullptr : std::make_shared<const PowerOfWait>(power, ticks_per_unit);
}

double wait_that_costs(double delay, std::string_view shape) {
  return std::pow(delay, 1 / power_of(shape));
}

}  // namespace batchsim
