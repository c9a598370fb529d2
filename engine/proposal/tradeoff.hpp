// All that the command `tradeoff` finds.
#pragma once

#include "proposal/curves.hpp"
#include "proposal/holds.hpp"
#include "proposal/practice.hpp"
#include "proposal/proposal.hpp"
#include "proposal/server_setting.hpp"

namespace batchsim {

struct Tradeoff {
  std::shared_ptr<const ScenarioRules> rules;  ///< At the costs that the user gave, if any.
  Time lookahead;
  Count orders = 0;
  bool priced = false;  ///< The user said what a delivery costs.

  std::optional<Curves> curves = {};         ///< With shipped times, only on request.
  std::optional<ServerSetting> server = {};  ///< For batch servers, in place of all the rest.

  // The rest needs shipped times. There is then either a proposal or a caveat.
  std::optional<Practice> practice = {};
  std::optional<Holds> holds = {};
  std::optional<Proposal> proposal = {};
  std::optional<Caveat> caveat = {};
  /// Calls its argument for the orders of the proposal's test. The catalog must still be there.
  std::function<void(const std::function<void(const Instance&, const Lane&, const Leaving&)>&)>
      trace = {};
  /// The latest minute of a day at which an order really left.
  int last_minute = 0;
};

/// `scenario` has the policies, the lookahead and the targets. The orders may be at any costs.
Tradeoff find_tradeoff(const Scenario& scenario, const Orders& orders, const Catalog& catalog,
                       const Workers& workers);

}  // namespace batchsim
