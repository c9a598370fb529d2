#pragma once

#include <functional>
#include <vector>

#include "study/study.hpp"

namespace batchsim::worst {

/// An input under trial. Each `time` is the gap since the point before; the first counts only with
/// a calendar, as the time since that started.
using Gaps = std::vector<Release>;

/// On a route, a point's count also says which lane it is for.
constexpr Count lanes_of_a_route = 6;
constexpr Count count_on_a_route(Count lane, Count orders) {
  return (orders - 1) * lanes_of_a_route + lane + 1;
}

Instance instance_of(const Gaps& gaps, const ScenarioRules& rules);

/// Measures inputs against one policy, which it knows only by running it, and keeps the worst.
class Judge {
 public:
  /// A randomized policy is run in `replications` from `first_replication` on.
  Judge(const Study& study, const Cell& cell, Count first_replication, Count replications);

  /// Called whenever `evaluations` has grown.
  std::function<void()> on_runs = [] {};

  double ratio(const Gaps& gaps);
  /// When the policy delivers if it is left alone, from the time of the last point.
  std::vector<Time> deliveries_after(const Gaps& gaps);

  /// The runs of the policy so far.
  Count evaluations() const { return evaluations_; }
  /// In the last call of `ratio`.
  Cost cost() const { return cost_; }
  Count deliveries() const { return deliveries_; }
  Count optimal_deliveries() const { return optimal_deliveries_; }
  const Gaps& worst() const { return worst_; }
  double worst_ratio() const { return worst_ratio_; }

 private:
  const Study& study_;
  Cell cell_;
  Count first_replication_;
  Count replications_;
  Count evaluations_ = 0;
  Cost cost_;
  Count deliveries_ = 0;
  Count optimal_deliveries_ = 0;
  Gaps worst_;
  double worst_ratio_ = 0;
};

}  // namespace batchsim::worst
