// A lane's demand and its present level, kept up to date. Every planner that learns goes by it.
#pragma once

#include "adaptive/level.hpp"

namespace batchsim::policies {

class DemandModel final : public Arrivals {
 public:
  explicit DemandModel(const Setup& setup);

  void observe(const Stream& stream) override;
  double before_the_next(Time time) const override;
  double between(Time from, Time to) const override;

  /// Whether `demand` can be believed. It cannot while the lane has only a few points, or after a
  /// silence that it makes all but impossible.
  bool holds() const { return holds_; }
  /// The shortest silence that can do that, in ticks.
  double least_pause() const { return demand_.pause / (factor_at_last_ * demand_.profile.peak()); }
  /// Where it does not: the points a tick to expect, from the time at which the next could come.
  double guessed_rate() const { return guessed_rate_; }
  Time first_chance() const { return first_chance_; }

  const Demand& demand() const { return demand_; }
  /// How often `demand` has been fitted.
  std::size_t fits() const { return fits_; }
  /// The present factor on its rate, rounded to a few rungs for each doubling. Rung 0 is 1.
  int rung() const { return rung_; }
  double factor() const { return factor_; }

 private:
  void refit(const Stream& stream);
  void follow_level(const Stream& stream);
  double expected(Time from, Time to) const;
  double points_in(double events, Time from, Time to) const;

  double break_even_;
  std::span<const Release> forecast_;
  DemandFitter fitter_;
  Demand demand_;
  Level level_;
  std::size_t fits_ = 0;
  int rung_ = 0;
  double factor_ = 1;
  double factor_at_last_ = 1;  // When the last point came.
  bool holds_ = false;
  double guessed_rate_ = 0;
  Time first_chance_;
  Time last_;
  std::size_t next_fit_ = 4;
  std::size_t seen_ = 0;  // By the level, which is brought up to date at either of the next two.
  std::size_t next_look_ = SIZE_MAX;
  Time look_by_ = never;
};

}  // namespace batchsim::policies
