// The offline optimum of a lane, whichever model it has.
#pragma once

#include <functional>
#include <vector>

#include "model/instance.hpp"
#include "model/prices.hpp"

namespace batchsim {

inline constexpr Count default_node_budget = 2'000'000;
/// For a route, where a good schedule is enough and its bound is of no use.
inline constexpr Count quick_node_budget = 50'000;

/// Called from any thread, with the steps that are done and with all that there may be.
using SolverProgress = std::function<void(std::size_t, std::size_t)>;

struct Solution {
  Tally best;               ///< The best schedule found.
  Cost gap;                 ///< How far below it the optimum may lie: 0 if it is proved optimal.
  bool overloaded = false;  ///< The fleet is far too small for the orders.

  bool exact() const { return gap == Cost{}; }
  /// The optimum, or a lower bound on it.
  Tally bound() const {
    Tally least = best;
    least.delay -= best.parts * gap;
    return least;
  }

  Solution& operator+=(const Solution& other) {
    best += other.best;
    gap += other.gap;
    overloaded = overloaded || other.overloaded;
    return *this;
  }
};

/// `default_d` is D, unless the lane has its own. With two stages the optimum chooses the sequence
/// too, and may preempt only if the lane's rule does. `node_budget` limits the search for that
/// sequence. The deliveries go to `schedule`.
Solution solve(const Lane& lane, Time default_d, Count node_budget,
               std::vector<Delivery>* schedule = nullptr, const SolverProgress& progress = {});

/// The part of an instance's budget that falls to `lane`.
Count share_of(Count node_budget, const Lane& lane, Count all_orders);

}  // namespace batchsim
