// A fleet only raises the price of a departure. Each lane plans as it would alone, at that price.
#pragma once

#include <map>

#include "adaptive/scarcity.hpp"
#include "wrappers/lane_by_lane.hpp"

namespace batchsim::policies {

/// What the rules of one fleet have learnt. They share it, so their questions must come in order of
/// time.
struct FleetKnowledge {
  PolicyMaker make_planner;  ///< Its policies plan afresh after `take_surprise`.
  Scarcity scarcity;
  std::map<std::pair<std::size_t, int>, std::unique_ptr<Policy>> planners =
      {};  ///< By lane and price.
};

/// The price of a departure is its own, plus `caution` times the cost that `Scarcity` estimates.
class PricedLanes final : public LaneByLane {
 public:
  PricedLanes(const Setup& setup, std::shared_ptr<FleetKnowledge> knowledge, double caution)
      : LaneByLane(setup), knowledge_(std::move(knowledge)), caution_(caution) {}

 private:
  /// A lane's latest answer.
  struct Seat {
    Decision answer = Decision::wait("");
    int doublings = 0;  // How often the lane's own price is doubled.
    bool has_news = true;
  };

  Time begin(const RouteView& view) override;
  Decision ask(const RouteView& view, std::size_t lane, bool has_news) override;
  double surcharge_for(const RouteView& view, std::size_t lane) const;

  std::shared_ptr<FleetKnowledge> knowledge_;
  double caution_;
  double cost_for_a_tick_ = 0;
  std::vector<Seat> seats_;
};

}  // namespace batchsim::policies
