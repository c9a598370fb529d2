// The event loop of a lone lane, and a way to compile a policy into it.
#pragma once

#include "base/flatten.hpp"
#include "base/parallel.hpp"
#include "simulation/depot.hpp"

namespace batchsim {

/// Handles the next instant. A run that nobody watches skips what the policy's patience answers.
template <Parts parts, class AnyPolicy>
void take_turn(Depot<parts>& depot, AnyPolicy& policy) {
  const Bay<parts>& lane = depot.bay();
  const auto waits = [&] {
    return !parts.watched && lane.next_release != never &&
           policy.patience(lane.view).lasts_until(lane.next_release);
  };
  if (!depot.step()) return;
  if (waits()) return depot.wait_for_release();
  depot.answer(depot.ask(policy));
  // A policy that has just made a plan may have become patient.
  if (parts.plans && lane.view.pending_orders > 0 && waits()) depot.wait_for_release();
}

/// `delivery` is the price of a delivery on that lane, or of a stop.
inline LaneSetup setup_for(const Lane& lane, const Outlook& outlook, Cost delivery) {
  return {lane.queue(),
          outlook,
          delivery,
          lane.two_stage() ? &lane.completions() : nullptr,
          false,
          lane.name(),
          lane.details().card_for_policies.get()};
}

/// Loads and shapes of delay go through the backlog, even where no rule binds.
inline bool is_ruled(const Lane& lane) {
  return lane.rules().any() || lane.rules().loads || lane.rules().delay_shape != nullptr;
}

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

/// A policy that has an event loop of its own, for runs that nobody watches.
class HasOwnLoop {
 public:
  /// Gives nothing if its loop is not for such a lane.
  virtual std::optional<Outcome> run_own_loop(const Lane& lane, const Outlook& outlook) = 0;

 protected:
  ~HasOwnLoop() = default;
};

/// The policy `Own`, compiled into a loop with those `parts`. It decides as `Own` does, faster. All
/// that `Own` calls is inlined, so mark what is large and seldom called as `gnu::noinline`.
template <class Own, Parts parts = Parts{}>
class Inlined final : public Own, public HasOwnLoop {
 public:
  using Own::Own;

  std::optional<Outcome> run_own_loop(const Lane& lane, const Outlook& outlook) override {
    if (is_ruled(lane)) {
      if constexpr (parts.rules) return drive_with<parts>(lane, *this, outlook);
      return std::nullopt;
    }
    if constexpr (parts.window && !parts.plans) {
      if (outlook.lookahead == Time{}) return drive_with<Parts{}>(lane, *this, outlook);
    }
    return drive_with<Parts{.window = parts.window, .plans = parts.plans}>(lane, *this, outlook);
  }
};

/// For a policy that reads its window and plans.
template <class Own>
using InlinedPlanner = Inlined<Own, Parts{.window = true, .plans = true}>;

}  // namespace batchsim
