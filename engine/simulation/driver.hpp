// Runs a policy on a lane or a route, from its first order to its last.
#pragma once

#include "model/instance.hpp"
#include "model/observer.hpp"
#include "simulation/policy_error.hpp"
#include "simulation/window.hpp"

namespace batchsim {

/// Runs a fresh `policy` on `lane`, until every order is delivered.
Outcome simulate(const Lane& lane, Policy& policy, const Outlook& outlook,
                 Observer* observer = nullptr);

/// Runs one fresh policy that decides for all the stops of `lane`, be it a route or not.
Outcome simulate_together(const Lane& lane, RoutePolicy& policy, const Outlook& outlook,
                          Time default_d, Observer* observer = nullptr);

/// A fresh policy, with what it may see.
struct StartedPolicy {
  Outlook outlook;
  std::vector<Release> forecast = {};
  std::unique_ptr<Policy> policy = {};

  /// For a policy that was started to decide for all stops.
  RoutePolicy& for_all_stops() const { return static_cast<RoutePolicy&>(*policy); }
};

/// Runs a route whose stops have a fresh policy each.
Outcome simulate_apart(const Lane& route, std::span<const StartedPolicy> policies, Time default_d,
                       Observer* observer);

}  // namespace batchsim
