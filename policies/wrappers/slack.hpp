#pragma once

#include "offline/planner.hpp"
#include "proved/ratio.hpp"

namespace batchsim::policies {

/// Without dispatch rules: R times the lower bound so far, plus an allowance, less the cost so far,
/// as the present batch began.
class Slack {
 public:
  /// The allowance is a number of deliveries.
  Slack(const Setup& setup, Ratio ratio, Count allowance);

  bool is_for(const View& view) const { return view.deliveries == deliveries_; }
  void start_batch(const View& view);

  /// Mostly there is slack to spare, and a quick bound for each batch shows it. The exact one needs
  /// a planner over every delivered point, which catches up only when it is asked.
  Cost least() const { return slack_; }
  Cost exact(const View& view);
  bool covers(Cost cost, const View& view) { return slack_ >= cost || exact(view) >= cost; }

  /// The cost of the earlier batches, less the allowance.
  Cost spent() const { return cost_ - allowance_; }

 private:
  Cost quick_bound(std::span<const Release> points, Time end) const;

  Cost delivery_cost_;
  Ratio ratio_;
  double low_excess_;  // Under R - 1 by more than any rounding.
  Planner planner_;
  Cost allowance_;
  Cost slack_;
  // As of the batch's start:
  Count deliveries_ = -1;
  std::size_t delivered_ = 0;
  Time time_;
  Cost cost_;
};

}  // namespace batchsim::policies
