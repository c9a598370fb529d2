// The queue delay that makes the fewest batches and meets a target for the wait. It is chosen on
// the first half of the requests, and scored on the second.
#pragma once

#include "proposal/curves.hpp"
#include "study/hand_rules.hpp"

namespace batchsim {

/// One rule, run on the whole trace.
struct ServerRun {
  /// The figures of the requests in one half. Waits are in the unit of time.
  struct Half {
    Count requests = 0;
    Count batches = 0;
    double mean_wait = 0;
    double high_wait = 0;  ///< At `ServerSetting::percentile`.
    double held_wait = 0;  ///< Whichever of the two the target is for.
  };

  HandRule rule;
  std::string policy;  ///< The built-in one that follows the rule.
  Count servers = 0;   ///< In each fleet.
  Half first = {};
  Half second = {};
  double busy = 0;  ///< The share of the servers' time, over the whole trace.

  bool meets(const WaitLimit& target) const {
    return std::max(first.held_wait, second.held_wait) <= target.wait;
  }
};

struct ServerSetting {
  Decimal percentile;             ///< The target's, or else 99.
  std::vector<ServerRun> delays;  ///< Round fixed delays, the first of which is 0.
  std::optional<WaitLimit> target = {};
  bool overloaded = false;

  /// The best on the first half, if any rule meets the target there.
  std::optional<ServerRun> chosen = {};
  /// Unless that meets the target on the second half too: the best rule that meets it on both, with
  /// as few more servers as it takes.
  std::optional<ServerRun> in_hindsight = {};
  /// If there is no such rule: what a server for each request would give.
  std::optional<ServerRun> unlimited = {};
};

ServerSetting find_server_setting(const Instance& instance, const ScenarioRules& rules,
                                  const PolicyNames& names, const std::optional<WaitLimit>& target);

}  // namespace batchsim
