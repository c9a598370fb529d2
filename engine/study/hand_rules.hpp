// Rules that a dispatcher can follow by hand, chosen on the first half of the time and scored on
// the second.
#pragma once

#include <string>
#include <vector>

#include "study/habits.hpp"

namespace batchsim {

inline constexpr Count least_training_orders = 5;

/// The round numbers, 1, 1.2, 1.5, 2, 2.5, 3, 4 and so on, from `low` to `high`.
std::vector<Decimal> round_numbers(double low, double high);
/// Those between two numbers of ticks, in the unit that a person would say: minutes below an hour,
/// days beyond a week, and so on.
std::vector<Duration> round_waits(double low, double high, const Scale& scale);

/// With nothing set, it ships at once. The dispatch rules apply on top of it.
struct HandRule {
  std::vector<int> hours = {};        ///< Ship at these hours of each day.
  std::optional<Duration> wait = {};  ///< Without hours: ship once an order has waited so long.
  std::optional<Count> orders = {};   ///< Without hours: ship once so many are pending.

  /// As "ship at 12:00 and 17:00", or "ship at 9 orders or after 2 h".
  std::string words() const;
  /// The built-in policy that follows it; empty for hours of the day.
  std::string policy(const PolicyNames& names) const;
  /// As "12:00,17:00".
  std::string times() const;
};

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
};

/// Chooses a rule on all of a lane's orders, and follows it on the same.
Outcome follow_the_best_rule(const Lane& lane, const Instance& instance, const Scale& scale,
                             Observer* observer);

/// How the recommended rules would run the lanes that they were tuned for.
Habits habits_of(const Tuning& tuning, const Instance& instance, const Scale& scale);

/// For the `most` largest lanes.
Tuning tune(const Instance& instance, const Scale& scale, std::size_t most);

}  // namespace batchsim
