// Rules that a dispatcher can follow by hand, and the one search for the best of them.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "model/instance.hpp"
#include "model/local_days.hpp"
#include "study/catalog.hpp"

namespace batchsim {

inline constexpr Count least_training_orders = 5;

/// With nothing set, it ships at once.
struct HandRule {
  std::optional<Duration> wait = {};  ///< Ship once an order has waited so long,
  std::optional<Count> orders = {};   ///< or sooner, once so many are pending.
  std::vector<int> minutes = {};      ///< Or else: ship at these minutes of the day,
  Weekdays days = {};                 ///< on these days.
  bool is_daily = true;               ///< The dock is open at those minutes on no other day.

  bool is_a_timetable() const { return !minutes.empty(); }
  /// As "ship on Tuesday and Friday at 17:00", or "ship at 9 orders or after 2 h".
  std::string words() const;
  /// The built-in policy that follows it. For a timetable, the dock has to open at `opening_hours`.
  std::string policy(const PolicyNames& names) const;
  /// As "12:00,17:00".
  std::string times() const;
  /// As "Tue,Fri 17:00"; empty unless it is a timetable.
  std::string opening_hours() const;
};

/// How good a rule is. Lower is better: first the excess, then the cost, then the wait.
struct Merit {
  double excess = 0;  ///< How far it is from keeping to a limit.
  double cost = 0;
  double wait = 0;
  bool is_too_patient = false;  ///< A shorter wait would bring it nearer to the limit.

  bool operator<(const Merit& other) const {
    return std::tie(excess, cost, wait) < std::tie(other.excess, other.cost, other.wait);
  }
};

/// Where to look. Waits are in ticks.
struct RuleSpace {
  double shortest_wait = 0;
  double longest_wait = 0;
  bool tries_quantities = true;
  double least_orders = 2;
  double most_orders = 4;
  /// The best wait then lies at the edge of the limit, so a bisection finds it.
  bool has_a_limit = false;
  std::optional<Duration> target = {};  ///< A wait to try in any case.
  double usual_gap = 0;  ///< Between departures. Timetables are tried where it is long enough.
  const DispatchRules* dock = nullptr;  ///< Timetables keep to its calendar. Null for none of them.
};

/// Tries shipping at once, round waits, timetables, and round quantities with each wait. Simpler
/// rules come first, and win ties.
HandRule search_rules(const RuleSpace& space, const Clock& clock, const Scale& scale,
                      const std::function<Merit(const HandRule&)>& judge);

}  // namespace batchsim
