// Deliveries of one route at one instant are one trip.
#pragma once

#include <algorithm>

#include "model/instance.hpp"
#include "model/observer.hpp"

namespace batchsim {

/// Adds up the runs of a route's lanes, one lane after another, and passes on what they do.
class TripCounter final : public Observer {
 public:
  TripCounter(const Lane& route, Time general, Observer* observer)
      : route_(route), general_(general), observer_(observer) {}

  /// `run(lane, observer)` gives the outcome of the lane of that number, whatever it takes a
  /// delivery to cost.
  template <class Run>
  Outcome over_the_stops(Run run) {
    Outcome all;
    for (stop_ = 0; stop_ < route_.stops().size(); ++stop_) {
      if (observer_ != nullptr) observer_->at_stop(stop_);
      Outcome own = run(stop_, this);
      const Lane& lane = route_.stops()[stop_];
      own.tally = own.tally.in_parts(lane.rules().weight_unit);
      own.tally.fares = own.tally.deliveries * lane.break_even(general_);
      all += own;
    }
    std::ranges::sort(times_);
    all.tally += route_.trip().of(std::unique(times_.begin(), times_.end()) - times_.begin());
    return all;
  }

  void decided(Wake wake, const View& view, const Decision& decision,
               const Policy& policy) override {
    if (observer_ != nullptr) observer_->decided(wake, view, decision, policy);
  }
  void departed(Wake wake, const Departure& departure) override {
    times_.push_back(departure.delivery.time);
    Departure told = departure;
    told.stop = stop_;
    if (observer_ != nullptr) observer_->departed(wake, told);
  }

 private:
  const Lane& route_;
  Time general_;
  Observer* observer_;
  std::size_t stop_ = 0;
  std::vector<Time> times_;
};

}  // namespace batchsim
