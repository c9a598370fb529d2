// How today's demand stands to the usual.
#pragma once

#include <array>

#include "adaptive/demand.hpp"

namespace batchsim::policies {

/// The chances of each factor on a demand's rate, if that factor stays as it is for a long time and
/// then jumps. It is the filter of a hidden Markov model.
class Level {
 public:
  /// The chances of a jump at each point, on a steady lane and on a restless one.
  static constexpr double seldom = 0.001;
  static constexpr double often = 0.01;

  explicit Level(double jumps = often);

  /// Takes in all that came up to `now`. The first of `points` is the last one that it has seen.
  /// With `haste`, it weighs so many times as many orders at once.
  void observe(const Demand& demand, std::span<const Release> points, Time now, double haste = 1);
  /// The factor to expect.
  double mean() const;
  /// How well it has foretold the points: the logarithm of their likelihood.
  double score() const { return score_; }

  /// The factors go from 1/32 to 32, in steps of the root of 2.
  using Ladder = std::array<double, 21>;

 private:
  void weigh(double events, double expected, double most);

  double jumps_;
  Ladder chances_;
  double counted_ = 0;  // How many of the points expected after the last one are counted.
  double score_ = 0;
};

}  // namespace batchsim::policies
