// Deliveries against waiting, as the break-even wait D varies. It needs no price, and has
// hindsight.
#pragma once

#include "scenario/orders.hpp"
#include "study/catalog.hpp"
#include "study/workers.hpp"

namespace batchsim {

/// A real run, at the costs that it names.
struct TradeoffPoint {
  std::string policy;
  Decimal delivery_cost = {};
  Decimal delay_cost = {};
  double break_even = 0;
  bool on_the_grid = true;    ///< If not, it was tried in the search for an answer.
  std::string in_words = {};  ///< Only for a rule to follow by hand.
  std::string open = {};      ///< For a timetable: the opening hours at which the policy ships.

  double deliveries = 0;
  double trips = 0;
  double fares = 0;  ///< In units of `delivery_cost`.
  double mean_wait = 0;
  double weighted_delay = 0;  ///< The delay of all orders, weighted by their priorities.
  double wait_p95 = 0;
  double held_wait = 0;  ///< The mean, or the percentile of the target.
};

/// A limit on the wait, in the unit of time: on its mean, or on a percentile.
struct WaitLimit {
  double wait = 0;
  std::optional<Decimal> percentile = {};
};

struct Curves {
  static constexpr const char* optimum_name = "optimum";

  std::optional<Decimal> percentile = {};
  std::optional<double> target_wait = {};
  std::optional<double> target_deliveries = {};
  bool wait_is_todays = false;
  bool deliveries_are_todays = false;

  std::vector<TradeoffPoint> points = {};  ///< By policy, and then by D.
  std::optional<TradeoffPoint> today = {};
  /// The best runs of a policy that meet the targets. A target of today's has to be beaten.
  std::optional<TradeoffPoint> same_wait = {};
  std::optional<TradeoffPoint> same_deliveries = {};

  /// The D at which today's cost is nearest to the optimum, and its ratio there.
  struct Implied {
    double break_even = 0;
    double ratio = 0;
  };
  std::optional<Implied> implied = {};

  double handling = 0;  ///< What makes a policy's mean wait count from placing.
};

/// Where deliveries differ much in price, the cash counts, and not their number.
inline bool seeks_cash(const ScenarioRules& rules) {
  return rules.has(Feature::tariff | Feature::routes);
}

/// The costs that give about that D. Lanes with prices of their own keep them, and the delay cost
/// varies. Otherwise the delivery cost does.
TradeoffPoint at_break_even(const ScenarioRules& rules, double break_even);
/// The range of D in which ticks can resolve both the orders and the durations.
std::pair<double, double> range_of_break_evens(const Instance& instance, const ScenarioRules& rules,
                                               Time lookahead);

/// `scenario` has any target for the deliveries. The orders may be at any costs.
Curves find_curves(const Scenario& scenario, const Orders& orders, const Catalog& catalog,
                   const std::vector<std::string>& policies, Time lookahead,
                   const std::optional<WaitLimit>& target, const Workers& workers);

}  // namespace batchsim
