// The weeks of a history, and how sure a figure is that adds up over them.
#pragma once

#include "scenario/scenario_rules.hpp"

namespace batchsim {

/// From the Monday before the first order. Times without a unit have no weeks, and their
/// span is cut into 26 parts instead.
class Weeks {
 public:
  static constexpr std::size_t least_to_choose_on = 2;
  static constexpr std::size_t enough = 8;  ///< To speak of a year.

  /// The weeks in which the orders were placed.
  Weeks(const Instance& instance, const ScenarioRules& rules);
  /// The weeks from the time `first` to the time `last`.
  Weeks(Time first, Time last, const Clock& clock, const Scale& scale);

  std::size_t size() const { return starts_.size() - 1; }
  /// For `size()`, the end of the last.
  Time start(std::size_t week) const { return starts_[week]; }
  /// The nearest, for a time outside them all.
  std::size_t week_of(Time time) const;
  /// How much of a year the orders cover from that week on; 0 if times have no unit.
  double years_from(std::size_t week) const;

 private:
  std::vector<Time> starts_;
  Time day_;
  Time last_;
};

/// The standard error of the sum of independent values.
double error_of_sum(std::span<const double> values);

struct ShareInterval {
  double low = 0;
  double high = 0;
};

/// Where the sum of `parts` over the sum of `wholes` lies, 9 times in 10, for a year of such weeks.
/// It resamples the weeks, of which it needs two or more.
ShareInterval interval_of_share(std::span<const double> parts, std::span<const double> wholes,
                                std::uint64_t seed);

}  // namespace batchsim
