#pragma once

#include "batchsim/plugin.hpp"

namespace batchsim::policies {

/// The slack of a run under dispatch rules, or less: twice a lower bound, plus an allowance, less
/// the cost, for the orders that have left. The bound comes from their optimum, which is solved a
/// stretch at a time, and only when the slack runs low.
class RuledAccount {
 public:
  RuledAccount(const Setup& setup, Count allowance)
      : rules_(setup.rules),
        delivery_cost_(setup.delivery_cost()),
        allowance_(allowance * delivery_cost_),
        hours_(setup.rules) {}

  Cost slack(const View& view) {
    const Cost spent = view.deliveries * delivery_cost_ + view.past_delay - allowance_;
    if (view.deliveries > audited_ && 2 * bound_ - spent < 8 * delivery_cost_) audit(view);
    return 2 * bound_ - spent;
  }

 private:
  void audit(const View& view);

  DispatchRules rules_;
  Cost delivery_cost_;
  Cost allowance_;
  OpeningHours hours_;
  Count audited_ = 0;  // Deliveries.
  Cost bound_;
  std::size_t settled_ = 0;  // Points or consignments that will not be solved again,
  Cost settled_bound_;       // and their bound.
};

}  // namespace batchsim::policies
