// Deliveries against waiting, as the break-even wait D varies. It needs no price.
#pragma once

#include "proposal/doubts.hpp"
#include "proposal/proposal.hpp"
#include "scenario/orders.hpp"

namespace batchsim {

/// A real run, at the costs that it names.
struct TradeoffPoint {
  std::string policy;
  Decimal delivery_cost = {};
  Decimal delay_cost = {};
  double break_even = 0;
  bool on_the_grid = true;  ///< If not, it was tried in the search for an answer.

  double deliveries = 0;
  double trips = 0;
  double fares = 0;  ///< In units of `delivery_cost`.
  double mean_wait = 0;
  double weighted_delay = 0;  ///< Of all orders, by their priorities.
  double wait_p95 = 0;
  double held_wait = 0;  ///< The mean, or the percentile of the target.
};

struct Tradeoff {
  static constexpr const char* optimum_name = "optimum";

  std::shared_ptr<const ScenarioRules> rules;  ///< At the costs that the user gave, if any.
  Time lookahead;
  Count orders = 0;
  bool priced = false;  ///< The user said what a delivery costs.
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

  std::optional<Proposal> proposal = {};  ///< Only with shipped times.
  std::vector<Doubt> doubts = {};
  /// Calls its argument for the orders of the proposal's test. The catalog must still be there.
  std::function<void(const std::function<void(const Instance&, const Lane&, const Leaving&)>&)>
      trace = {};

  double handling = 0;  ///< What makes a policy's mean wait count from placing.

  const Proposal& the_proposal() const {
    if (!proposal) throw std::logic_error("there is no proposal");
    return *proposal;
  }
  bool has_grave_doubts() const { return std::ranges::any_of(doubts, &Doubt::is_grave); }
  /// Where deliveries differ much in price, the cash counts, and not their number.
  bool seeks_cash() const { return rules->has(Feature::tariff) || rules->has(Feature::routes); }
};

/// `scenario` has the policies, the lookahead and the targets. The orders may be at any costs.
Tradeoff find_tradeoff(const Scenario& scenario, const Orders& orders, const Catalog& catalog,
                       const Workers& workers);

}  // namespace batchsim
