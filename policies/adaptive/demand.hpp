// What a lane's past says of its orders to come.
#pragma once

#include <vector>

#include "adaptive/grid.hpp"
#include "adaptive/rate_profile.hpp"
#include "planning/future.hpp"

namespace batchsim::policies {

/// About how long a batch takes to gather, at so many orders a tick.
inline double cycle_for(double rate, double break_even) {
  return std::min(break_even, std::sqrt(2 * break_even / rate));
}

/// Orders come in events, at random. Each event is a point, unless times are cut to a grid: then a
/// point holds all the events of its slot.
struct Demand {
  struct Size {
    double orders = 1;
    double chance = 1;
  };

  RateProfile profile;
  Grid grid;
  std::vector<Size> sizes;  ///< The sizes that points come in.
  double mean_size = 1;     ///< The mean size of a point.
  double event_size = 1;    ///< The mean orders of an event.
  double more_events = 0;   ///< In a point, for each order after its first.
  double noise = 1;         ///< The variance of a batch's events, over their mean.
  double pause = 0;         ///< The lane has paused once so many events have failed to come.
  double mean_load = 1;     ///< The mean load of an order.
  double promise = 0;       ///< The usual time until an order is due; 0 if that is never.
  double cycle = 0;         ///< About how long a batch takes to gather, at the busiest time.
  double step = 0;          ///< A step of time that is fine enough to decide by.
  double start = 0;         ///< When one of the steps starts.
  double lag = 0;           ///< How much later in the profile a step's events lie.
  /// The factor on the rate by the steps since the last point: under 1, 2, 4, 8, ..., and beyond.
  /// It has one entry if points do not cluster.
  std::vector<double> clustering;
  double trust = 0;       ///< The chance that foretold orders come.
  double unforeseen = 1;  ///< The share of the orders that the forecast misses.

  double events(Release point) const {
    return 1 + static_cast<double>(point.count - 1) * more_events;
  }
  double expected_by(double time) const { return profile.expected_by(grid.covered_by(time)); }
  bool steps_are_slots() const { return step == grid.slot; }

  /// From one point until `to`, if none comes between.
  struct Gap {
    double expected = 0;  ///< Events.
    double factor = 1;    ///< That of the clustering, at its end.
  };
  Gap gap(Time point, Time to) const;
};

/// Fits one lane again and again. It reads the latest points of the stream, and keeps none.
class DemandFitter {
 public:
  explicit DemandFitter(const Setup& setup);

  /// From four known points or more.
  Demand fit(const Stream& stream);
  /// For fewer: when the next can come at the earliest, if all are on whole days or hours.
  Time first_chance(std::span<const Release> points) const;

 private:
  void fit_grid(std::span<const Release> points, Demand& demand) const;
  RateProfile fit_profile(std::span<const Arrival> points, double end, const Grid& grid,
                          std::size_t seen);
  double choose_step(const Demand& demand, std::span<const Release> points) const;
  void align_steps(std::span<const Release> points, Demand& demand) const;
  void weigh_forecast(Demand& demand, std::span<const Release> points, Time end) const;

  double break_even_;
  DispatchRules rules_;
  std::span<const Release> forecast_;
  Rhythm week_;   // If times have a unit.
  Rhythm found_;  // By a search, which is repeated as the points grow by half.
  std::size_t next_search_ = 64;
};

}  // namespace batchsim::policies
