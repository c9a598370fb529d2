#include "proposal/weeks.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/seed.hpp"
#include "model/local_days.hpp"
#include "study/statistics.hpp"

namespace batchsim {

Weeks::Weeks(const Instance& instance, const ScenarioRules& rules)
    : Weeks(instance.first_release() - rules.ready_after(),
            instance.last_release() - rules.ready_after(), instance.clock, rules.scale()) {}

Weeks::Weeks(Time first, Time last, const Clock& clock, const Scale& scale)
    : day_(scale.day()), last_(last) {
  constexpr Count most = 100'000;
  if (1 * (last_ - first) > 7 * most * day_) day_ = Time{};
  if (day_ == Time{}) {
    constexpr Count parts = 26;
    for (Count i = 0; i <= parts; ++i)
      starts_.push_back(first + Time(i * ((last_ - first) / parts + Time(1)).ticks()));
    return;
  }
  const LocalDays days(clock, scale);
  Count monday = days.day_of(first);
  monday -= static_cast<Count>(LocalDays::weekday_of(monday));
  for (; starts_.empty() || starts_.back() <= last_; monday += 7)
    starts_.push_back(days.at(monday));
}

std::size_t Weeks::week_of(Time time) const {
  return static_cast<std::size_t>(std::upper_bound(starts_.begin() + 1, starts_.end() - 1, time) -
                                  starts_.begin() - 1);
}

/// A last week that reaches its Friday counts as whole.
double Weeks::years_from(std::size_t week) const {
  if (day_ == Time{}) return 0;
  const double days = std::floor(to_double(last_ - start(size() - 1)) / to_double(day_)) + 1;
  return (static_cast<double>(size() - 1 - week) + std::min(1.0, days / 5)) * 7 / 365.25;
}

double error_of_sum(std::span<const double> values) {
  if (values.size() < 2) return HUGE_VAL;
  const double mean = mean_of(values);
  double squares = 0;
  for (const double value : values) squares += (value - mean) * (value - mean);
  const auto size = static_cast<double>(values.size());
  return std::sqrt(squares * size / (size - 1));
}

/// Resampling alone is too sure of few weeks, and takes no account of the luck of the year to come.
ShareInterval interval_of_share(std::span<const double> parts, std::span<const double> wholes,
                                std::uint64_t seed) {
  constexpr std::size_t samples = 2000;
  constexpr double weeks_in_a_year = 52;
  constexpr double normal_quantile = 1.6449;
  const auto share_of = [](double part, double whole) { return whole > 0 ? part / whole : 0; };
  std::vector<double> shares;
  shares.reserve(samples);
  for (std::uint64_t draws = 0; shares.size() < samples;) {
    double part = 0;
    double whole = 0;
    for (std::size_t i = 0; i < parts.size(); ++i) {
      const std::size_t week = derive_seed(seed, draws++) % parts.size();
      part += parts[week];
      whole += wholes[week];
    }
    shares.push_back(share_of(part, whole));
  }
  std::ranges::sort(shares);
  const auto weeks = static_cast<double>(parts.size());
  const double wider = students_quantile(0.95, weeks - 1) / normal_quantile *
                       std::sqrt(weeks / (weeks - 1) * (1 + weeks / weeks_in_a_year));
  const double seen = share_of(std::accumulate(parts.begin(), parts.end(), 0.0),
                               std::accumulate(wholes.begin(), wholes.end(), 0.0));
  return {seen + wider * (shares[samples / 20] - seen),
          std::min(1.0, seen + wider * (shares[samples - 1 - samples / 20] - seen))};
}

}  // namespace batchsim
