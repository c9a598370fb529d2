// How much a run without dispatch rules can afford to lose.
#pragma once

#include "offline/planner.hpp"
#include "planning/ratio.hpp"

namespace batchsim::policies {

/// R * (lower bound so far) + allowance - cost so far, as the present batch began.
///
/// The bound needs a planner over every delivered point. But mostly there is slack to spare, and a
/// quick bound for each batch shows it, so the planner catches up only when that is not enough.
class Slack {
 public:
  /// The allowance is a number of deliveries.
  Slack(Cost delivery_cost, Ratio ratio, Count allowance);

  /// To be called at the first release of a batch or of a phase.
  void take_stock(const View& view);

  Cost at_least() const { return slack_; }
  Cost exactly(const View& view);
  bool covers(Cost cost, const View& view) { return slack_ >= cost || exactly(view) >= cost; }

 private:
  Cost quick_bound(std::span<const Release> points, Time end) const;

  Cost delivery_cost_;
  Ratio ratio_;
  double low_excess_;  // Under R - 1 by more than any rounding.
  Planner planner_;
  std::size_t delivered_ = 0;  // These three are as of `take_stock`.
  Time time_;
  Cost cost_;
  Cost allowance_;
  Cost slack_;
};

}  // namespace batchsim::policies
