// What each lane gets from a fleet that it shares, and how many vehicles history has needed.
#pragma once

#include "scenario/scenario_rules.hpp"
#include "study/waits.hpp"

namespace batchsim {

/// Sorts the ledger's entries for a fleet by the lane that they belong to.
class LaneShares final : public Observer {
 public:
  struct Share {
    Outcome outcome;
    WaitHistogram waits;
  };

  explicit LaneShares(const Lane& lane) : lane_(lane), shares_(lane.stops().size()) {}

  void departed(Wake wake, const Departure& departure) override;
  const Share& of(std::size_t stop) const { return shares_[stop]; }

 private:
  const Lane& lane_;
  std::vector<Share> shares_;
};

/// The most that were away at once as the orders were really shipped, summed over the fleets.
Count vehicles_needed(const Instance& instance, const ScenarioRules& rules);

/// What owning the fleets costs, for each day from the first order's to the last's that has begun.
std::optional<double> cost_of_vehicles(const Instance& instance, const ScenarioRules& rules);

}  // namespace batchsim
