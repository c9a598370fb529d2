// Each lane's cheapest rule to follow by hand, chosen on the first half of the time and scored on
// the second.
#pragma once

#include "model/observer.hpp"
#include "study/hand_rules.hpp"

namespace batchsim {

struct TunedLane {
  const Lane* lane = nullptr;
  HandRule rule;
  Count training_orders = 0;
  Count scored_orders = 0;
  Tally score;
  Tally optimum;
  Tally baseline;  ///< What was really shipped or, if that is not known, shipping at once.
  bool baseline_was_better = false;  ///< In the first half.

  /// The rule beat the baseline in the first half, and did not lose to it in the second.
  bool recommended() const { return !baseline_was_better && score.cost() <= baseline.cost(); }
};

struct Tuning {
  Time split;
  std::vector<TunedLane> lanes;  ///< The largest first.
  bool states_savings = true;    ///< Not where the history shows that orders were not ready.
};

Outcome follow_rule(const HandRule& rule, const Lane& lane, const Instance& instance,
                    const Scale& scale, Observer* observer);

/// Chooses a rule on all of a lane's orders, and follows it on the same.
Outcome follow_the_best_rule(const Lane& lane, const Instance& instance, const Scale& scale,
                             Observer* observer);

/// For the `most` largest lanes.
Tuning tune(const Instance& instance, const Scale& scale, std::size_t most);

}  // namespace batchsim
