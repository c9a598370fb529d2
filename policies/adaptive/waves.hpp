#pragma once

#include "batchsim/plugin.hpp"

namespace batchsim::policies {

/// A rule for a fleet with opening hours. Every lane would like to leave at closing time, and only
/// as many can as there are vehicles. So vehicles leave in waves, one round trip apart, with the
/// last at closing time. The busiest lanes get the last waves.
///
/// At a wave, a lane leaves if its delay would pass the price of a delivery by its next chance.
class Waves final : public RoutePolicy {
 public:
  explicit Waves(const Setup& /*setup*/) {}

  RouteDecision decide_trip(const RouteView& view) override;

 private:
  /// For a lane that would like a vehicle now, when it is next sure of one.
  Time next_chance(const RouteView& view, std::size_t lane, Time gap) const;

  std::vector<Count> weights_;  // The weight of each lane's orders so far.
  std::size_t seen_ = 0;
};

}  // namespace batchsim::policies
