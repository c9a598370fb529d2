// Planning a window under dispatch rules.
#pragma once

#include <vector>

#include "model/rate_card.hpp"
#include "planning/window_plan.hpp"

namespace batchsim::policies {

inline RateCard::Cargo cargo_of(const Lot& orders) {
  const auto load = static_cast<double>(real(orders.load));
  return {load, 1, load};
}

/// Finds the cheapest plan for the pending and visible orders, given what its leftovers will cost.
///
/// It follows every plan through the window as the simulator would: full vehicles leave by
/// themselves, and the only choice is whether the rest leave at a departure. Plans that hold less
/// cost more, or are dropped, so few are alive at once.
class VehiclePlan {
 public:
  /// With `by_card` it prices departures by the lane's rate card, and otherwise at D.
  explicit VehiclePlan(const Setup& setup, bool by_card = false);

  /// Brings all plans to `edge()`. The dock is open at `view.now`. Without `every_stop` it follows
  /// them only until they agree on the first delivery.
  void make(const View& view, bool every_stop);

  /// The window's edge or, if some visible orders cannot leave before it, their first departure.
  Time edge() const { return now_; }

  /// Lists when the best plan delivers: each time that it does so by choice, the last one first; or
  /// only its first departure, which may be that of a full vehicle. `find_charge()` gives the
  /// function that says what a holding will add to the cost after `edge()`. It is not called if all
  /// plans agree.
  template <class FindCharge>
  void choose(FindCharge find_charge, std::vector<Time>& stops) {
    if (agreed_) return stops.push_back(plans_.back().first);
    const auto charge = find_charge();
    const Time next_departure = hours_.next(now_ + Time(1));
    const Plan* best = &plans_.back();  // This plan holds nothing.
    double least = best->cost;
    for (const Plan& plan : plans_) {
      if (plan.held.orders == 0 || plan.held.latest < next_departure) continue;
      const double cost = plan.cost + charge(plan.held);
      if (cost >= least) continue;
      least = cost;
      best = &plan;
    }
    if (!every_stop_ && best->first != never) stops.push_back(best->first);
    for (std::size_t stop = best->last; stop > 0; stop = stops_[stop - 1].before)
      stops.push_back(stops_[stop - 1].time);
  }

 private:
  struct Plan {
    Holding held;
    double cost = 0;  // From the view's time on.
    Time first = never;
    std::size_t last = 0;  // Its latest stop, from 1.
  };

  struct Stop {
    Time time;
    std::size_t before = 0;
  };

  void advance(Time time);
  void add(const Lot& orders);
  void fill_vehicles(Plan& plan, const Holding& added) const;
  void offer_departure();

  double fare(const Holding& held) const {
    return card_ == nullptr ? delivery_cost_ : held.orders > 0 ? card_->rough_fare(held.cargo) : 0;
  }

  DispatchRules rules_;
  const RateCard* card_;
  double delivery_cost_;
  double per_load_;  // The share of a vehicle.
  OpeningHours hours_;
  bool is_fined_;  // The lots then have no latest departure, so it works out their last chances.
  Time now_;
  bool every_stop_ = false;
  bool agreed_ = false;
  std::vector<Stop> stops_;
  std::vector<Plan> plans_;  // After each departure: by the orders held, falling.
};

}  // namespace batchsim::policies
