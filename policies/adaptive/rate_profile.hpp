#pragma once

#include <span>
#include <vector>

#include "batchsim/model.hpp"

namespace batchsim::policies {

/// A point as a rate counts it. It is one event, or several if times are cut to a grid.
struct Arrival {
  double time = 0;
  double events = 1;
};

/// `turns` short cycles make a period, as days make a week.
struct Rhythm {
  double cycle = 0;  ///< In ticks; 0 for none.
  std::size_t turns = 1;
  double start = 0;       ///< When one of the periods starts.
  std::size_t bins = 24;  ///< In a cycle.

  double period() const { return cycle * static_cast<double>(turns); }
};

/// The rate of events through a period. Old points count for less.
class RateProfile {
 public:
  RateProfile() = default;
  /// From two points or more, and the time up to which no other came. Whatever part of the rhythm
  /// the points do not bear out is dropped.
  RateProfile(std::span<const Arrival> points, double end, Rhythm rhythm);

  const Rhythm& rhythm() const { return rhythm_; }
  /// For a tick.
  double mean() const { return sums_.back() / period_; }
  double peak() const { return peak_; }
  /// The events to expect from the rhythm's start until `time`.
  double expected_by(double time) const;

  void scale(double factor) {
    peak_ *= factor;
    for (double& sum : sums_) sum *= factor;
  }

  /// How many turns of a cycle make the period that explains the points best.
  static std::size_t best_turns(std::span<const Arrival> points, double cycle);

 private:
  void set_rates(const std::vector<double>& rates);

  Rhythm rhythm_;
  double period_ = 1;
  double peak_ = 0;
  std::vector<double> sums_{0, 0};  // Expected before each bin.
};

}  // namespace batchsim::policies
