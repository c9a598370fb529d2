// When a policy that has planned a later delivery thinks again.
#pragma once

#include "batchsim/policy.hpp"

namespace batchsim::policies {

/// Stands for no limit on a delay.
inline constexpr Cost any_delay = std::numeric_limits<Count>::max() * never;

/// A delivery that is planned for later is thought over then, and before that only at a release
/// where waiting for the `next` one costs a fair share of a delivery.
inline bool needs_no_thought(const View& view, Time next, Cost fair_share) {
  return view.now > view.latest().time || view.pending_orders * (next - view.now) < fair_share;
}

/// That rule applied ahead of time, to a wait for a delivery at the release of a visible point.
struct PlannedWait {
  Time delivery;
  Time keep_until;  ///< Before this time it is not thought over at all.
  Cost fair_share;

  /// See `PlanningPolicy::idle_until`. Until then the pending delay is at most `most`.
  std::size_t idle_until(const View& view, Cost most) const {
    Count orders = view.pending_orders;
    Cost delay = view.pending_delay;
    std::size_t released = view.released;
    for (Time time = view.now; time < delivery; ++released) {
      const Release next = view.known[released];
      const Cost added = orders * (next.time - time);
      delay += added;
      if (delay > most || (added >= fair_share && time >= keep_until && time > view.now)) break;
      orders += next.count;
      time = next.time;
    }
    return released;
  }
};

}  // namespace batchsim::policies
