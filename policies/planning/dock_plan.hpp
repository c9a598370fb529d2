// Planning a window under dispatch rules, or with any charge for what is left behind.
#pragma once

#include <vector>

#include "batchsim/plugin.hpp"

namespace batchsim::policies {

/// Orders that a plan still holds.
struct Holding {
  double orders = 0;
  double share = 0;  ///< Of a vehicle; 0 without a capacity.
  double delay = 0;  ///< So far.
  Time latest = never;
};

/// Finds the cheapest plan for the pending and visible orders, given what its leftovers will cost.
///
/// It follows every plan through the window as the simulator would: full vehicles leave by
/// themselves, and the only choice is whether the rest leave at a departure. Plans that hold less
/// cost more, or are dropped, so few are alive at once.
class DockPlan {
 public:
  explicit DockPlan(const Setup& setup);

  /// Brings all plans to `edge()`. The dock is open at `view.now`.
  void make(const View& view);
  /// The window's edge or, if some visible orders cannot leave before it, their first departure.
  Time edge() const { return now_; }

  /// When the best plan first delivers by choice, or `never`. `charge(holding)` is what a holding
  /// will add to the cost after `edge()`.
  template <class Charge>
  Time first_delivery(Charge charge) {
    const Time next_departure = hours_.next(now_ + Time(1));
    const Plan* best = &plans_.back();  // It holds nothing.
    double least = best->cost;
    for (const Plan& plan : plans_) {
      if (plan.held.orders == 0 || plan.held.latest < next_departure) continue;
      const double cost = plan.cost + charge(plan.held);
      if (cost >= least) continue;
      least = cost;
      best = &plan;
    }
    return best->first;
  }

 private:
  struct Plan {
    Holding held;
    double cost = 0;  // From the view's time on.
    Time first = never;
  };

  void advance(Time time);
  void add(const Consignment& orders);
  void fill_vehicles(Plan& plan, const Holding& added) const;
  void offer_departure();

  DispatchRules rules_;
  double delivery_cost_;
  double per_load_;  // The share of a vehicle.
  OpeningHours hours_;
  Time now_;
  std::vector<Plan> plans_;  // After each departure: by the orders held, falling.
};

}  // namespace batchsim::policies
