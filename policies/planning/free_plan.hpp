#pragma once

#include "planning/dock_plan.hpp"
#include "planning/window_plan.hpp"

namespace batchsim::policies {

/// `DockPlan` where there are no dispatch rules. It gives the same answers, from a `WindowPlan`.
class FreePlan {
 public:
  explicit FreePlan(const Setup& setup) : plan_(setup.delivery_cost()) {}

  void make(const View& view) {
    plan_.make(view);
    edge_ = view.known_until;
  }
  Time edge() const { return edge_; }

  /// A `Holding` has only its orders set.
  template <class Charge>
  Time first_delivery(Charge charge) const {
    const std::size_t all = plan_.size();
    const Time last = plan_.last_point(all).time;
    std::size_t best = all;
    double least = plan_.real_cost(all);
    Cost cheapest = plan_.cost(all);  // By the last release, of the plans that hold less.
    Count orders = 0;
    Cost delay;
    for (std::size_t prefix = all; prefix-- > 0 && delay < cheapest;) {
      orders += plan_.last_point(prefix + 1).count;
      delay += plan_.last_point(prefix + 1).count * (last - plan_.last_point(prefix + 1).time);
      if (plan_.cost(prefix) + delay >= cheapest) continue;
      cheapest = plan_.cost(prefix) + delay;
      const double cost = to_double(cheapest + orders * (edge_ - last)) +
                          charge(Holding{static_cast<double>(orders)});
      if (cost < least || (cost == least && best < all)) best = prefix;
      least = std::min(least, cost);
    }
    return best == 0 ? never : plan_.last_point(plan_.first_batch(best)).time;
  }

 private:
  WindowPlan plan_;
  Time edge_;
};

}  // namespace batchsim::policies
