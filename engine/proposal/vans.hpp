// Which orders share a vehicle, as they really left or as they might have, and what that costs.
#pragma once

#include <functional>

#include "scenario/scenario_rules.hpp"

namespace batchsim {

/// The departures of one lane. A lot's `release` is when it really left, or the start of that day.
struct Vans {
  struct Van {
    Time time;
    std::size_t first = 0;  ///< Its lots.
    std::size_t end = 0;
    Load load = 0;
    Count vehicles = 1;
  };

  std::vector<Lot> lots;
  std::vector<Van> all;

  std::span<const Lot> lots_of(const Van& van) const {
    return std::span(lots).subspan(van.first, van.end - van.first);
  }
};

/// Fills a lane's vehicles in the order in which it is given the lots.
class Loader {
 public:
  Loader(const Lane& lane, const ScenarioRules& rules)
      : capacity_(lane.rules().capacity),
        splits_(!lane.rules().loads || rules.queues_singly(lane.name())) {}

  /// A vehicle that this fills leaves at `when_full`. Returns whether one has.
  bool add(const Lot& lot, Time when_full) {
    const std::size_t before = vans_.all.size();
    load(lot, when_full);
    return vans_.all.size() > before;
  }
  /// Sends what is waiting, if anything is.
  void send(Time time, Count vehicles = 1);
  bool is_empty() const { return first_ == vans_.lots.size(); }
  Vans finish() && { return std::move(vans_); }

 private:
  void load(const Lot& lot, Time when_full);
  void put(const Lot& lot, Count orders);

  Load capacity_;
  bool splits_;  // A row's orders may go in different vehicles.
  Vans vans_;
  std::size_t first_ = 0;
  Load load_ = 0;
};

/// An export does not say which orders shared a vehicle. So unless the user has said what one
/// delivery is, a lane has one on each day, or more if a capacity needs them.
bool counts_by_the_day(const ScenarioRules& rules);

/// The lane's orders in the order in which they left, each with that time or day as its release.
std::vector<Lot> lots_as_they_left(const Lane& lane, const Clock& clock,
                                   const ScenarioRules& rules);
/// Today's deliveries.
Vans vans_as_they_left(const Lane& lane, const Clock& clock, const ScenarioRules& rules);

/// Prices the vans of each of the lane's stops, with their trips. `pay` gets the stop, the van, its
/// deliveries and their price in money. A vehicle is taken to be at hand.
void price_vans(const Lane& lane, std::span<const Vans> stops, const Scale& scale,
                const std::function<void(std::size_t, const Vans::Van&, Count, double)>& pay);

}  // namespace batchsim
