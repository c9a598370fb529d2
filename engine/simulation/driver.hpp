// Runs a policy on a lane or a route, from its first order to its last.
#pragma once

#include "base/parallel.hpp"
#include "model/instance.hpp"
#include "simulation/depot.hpp"

namespace batchsim {

/// How long a policy is sure to wait, whatever enters its window: until a next release x, if x is
/// at most `until`, and `orders * (x - since)` is under `limit`. The policy is not told x.
struct Patience {
  Count orders = 1;
  Time since;
  Cost limit;
  Time until = never;

  bool lasts_until(Time release) const {
    return release <= until && orders * (release - since) < limit;
  }
};

/// A run that nobody watches does not ask such a policy while its patience lasts. That saves the
/// simple ones the division for an alarm that would never ring, and the others most questions.
class PatientPolicy : public Policy {
 public:
  /// The view's window may be out of date.
  virtual Patience patience(const View& view) const = 0;
  /// For a type that is `Memory::learnt`: what it was shown no longer holds. Unless `rewritten`,
  /// only new points have come, after all the known ones.
  virtual void take_surprise(bool /*rewritten*/) {}
};

/// Handles the next instant of a lone lane.
template <Parts parts, class AnyPolicy>
void take_turn(Depot<parts>& depot, AnyPolicy& policy) {
  const Bay<parts>& lane = depot.bay();
  const auto waits = [&] {
    if constexpr (std::is_base_of_v<PatientPolicy, AnyPolicy>)
      return lane.next_release != never &&
             policy.patience(lane.view).lasts_until(lane.next_release);
    return false;
  };
  if (!depot.step()) return;
  if (waits()) return depot.wait_for_release();
  depot.answer(depot.ask(policy));
  // A policy that has just made a plan may have become patient.
  if (parts.plans && lane.view.pending_orders > 0 && waits()) depot.wait_for_release();
}

/// `delivery` is the price of a delivery there, or of a stop.
inline LaneSetup setup_for(const Lane& lane, const Outlook& outlook, Cost delivery) {
  return {lane.queue(), outlook,    delivery, lane.two_stage() ? &lane.completions() : nullptr,
          false,        lane.name()};
}

// Under the sanitizers, inlining a whole planner takes many minutes to compile.
#ifdef __SANITIZE_ADDRESS__
#define BATCHSIM_FLATTEN
#else
#define BATCHSIM_FLATTEN gnu::flatten
#endif

template <Parts parts, class AnyPolicy>
[[gnu::noinline, BATCHSIM_FLATTEN]] Outcome drive_with(const Lane& orders, AnyPolicy& policy,
                                                       const Outlook& outlook,
                                                       Observer* observer = nullptr) {
  constexpr int turns_between_checks = 4096;
  Depot<parts> depot(setup_for(orders, outlook, 1 * outlook.break_even), observer);
  depot.close();
  for (; depot.next_time() != never; check_stop()) {
    for (int turn = 0; turn < turns_between_checks &&
                       (depot.bay().next_release != never || depot.next_time() != never);
         ++turn)
      take_turn(depot, policy);
  }
  return depot.outcome();
}

/// Loads go through the backlog, even where no rule binds.
inline bool is_ruled(const Lane& lane) { return lane.rules().any() || lane.rules().loads; }

/// A kernel that is compiled for policies of one class, and for runs that nobody watches.
using Driver = Outcome (*)(const Lane&, Policy&, const Outlook&);

/// Runs a fresh `policy` on `lane`, until every order is delivered. `driver` is one for its class.
Outcome simulate(const Lane& lane, Policy& policy, const Outlook& outlook,
                 Observer* observer = nullptr, Driver driver = nullptr);

/// The same for one policy that decides for all the stops of `lane`, be it a route or not.
Outcome simulate_together(const Lane& lane, RoutePolicy& policy, const Outlook& outlook,
                          Time default_d, Observer* observer = nullptr);

/// A fresh policy, with what it may see.
struct StartedPolicy {
  Outlook outlook;
  std::vector<Release> forecast = {};
  std::unique_ptr<Policy> policy = {};

  /// If it was started to decide for all stops.
  RoutePolicy& for_all_stops() const { return static_cast<RoutePolicy&>(*policy); }
};

/// The same for a route whose stops have a policy each.
Outcome simulate_apart(const Lane& route, std::span<const StartedPolicy> policies, Time default_d,
                       Observer* observer);

/// For a final class, whose code is then part of the loop. `looks` is whether it reads its window.
template <class Final, bool looks = false>
Outcome drive_inlined(const Lane& lane, Policy& any, const Outlook& outlook) {
  auto& policy = static_cast<Final&>(any);
  if (is_ruled(lane))
    return drive_with<Parts{.rules = true, .window = looks}>(lane, policy, outlook);
  return looks && outlook.lookahead > Time{}
             ? drive_with<Parts{.window = looks}>(lane, policy, outlook)
             : drive_with<Parts{}>(lane, policy, outlook);
}

/// For a `PatientPolicy` that plans, and is of the class `Plain` if the lane has no rules.
template <class Plain>
Outcome drive_planner(const Lane& lane, Policy& any, const Outlook& outlook) {
  return is_ruled(lane) ? drive_with<Parts{.rules = true, .window = true, .plans = true}>(
                              lane, static_cast<PatientPolicy&>(any), outlook)
                        : drive_with<Parts{.window = true, .plans = true}>(
                              lane, static_cast<Plain&>(any), outlook);
}

}  // namespace batchsim
