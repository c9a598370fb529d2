// The policy interface: what a policy sees, and what it may answer.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "batchsim/model.hpp"
#include "batchsim/rules.hpp"

namespace batchsim {

/// All that a policy knows when it is asked. It is valid for that call only.
struct View {
  Time now;
  Time known_until;  ///< No order outside `known` is released up to this time.
  Time lead;         ///< How far ahead the policy sees: T, or 0 if it sees only the next point.
  std::span<const Release> known;  ///< Every point so far, in order of time: those delivered, then
                                   ///< pending, then visible.
  std::size_t delivered = 0;       ///< How many of `known` have been delivered.
  std::size_t released = 0;        ///< How many of `known` have been released.
  Count pending_orders =
      0;  ///< The number of waiting orders, at least one. With priorities it is their weight.
  Cost pending_delay;      ///< The sum of the pending orders' waits up to `now`.
  Count block_orders = 0;  ///< With two stages: the size of the block of orders that the latest
                           ///< point completes, or 0. With one stage: the size of the latest point.

  /// How many orders of the first pending point have already left in a full vehicle. `known` shows
  /// that point without them.
  Count taken = 0;
  Time latest_departure =
      never;  ///< The last time at which the pending orders can leave without breaking a promise.
  Count deliveries = 0;  ///< The deliveries so far, including those that a rule forced.
  Cost past_delay = {};  ///< The sum of the waits of the orders that have left.
  Cost paid = {};        ///< What the deliveries so far have cost, with any fines.

  /// How much older the first pending point is than its time says. This is 0 except at a live dock,
  /// where an order can be reported after newer ones have left. `pending_delay` includes this time.
  Time head_start = {};

  /// The pending orders' weight minus their number. It is 0 without priorities.
  Count extra_weight = 0;

  /// With loads, due dates or priorities: the pending and visible orders, as they will be loaded.
  std::span<const Lot> open_lots = {};
  /// With loads, due dates or priorities: the orders that have left.
  std::span<const Lot> departed_lots = {};
  /// The shape of delay, or null if a batch pays the sum of its waits. `pending_delay` is that sum
  /// in any case.
  const DelayShape* delay_shape = nullptr;

  /// How fast the pending orders' delay grows.
  Count pending_weight() const { return pending_orders; }
  /// The number of pending orders, whatever their priorities.
  Count real_pending_orders() const { return pending_orders - extra_weight; }

  std::span<const Release> pending() const { return known.first(released).subspan(delivered); }
  std::span<const Release> visible() const { return known.subspan(released); }
  const Release& latest() const { return known[released - 1]; }

  /// The pending orders' delay if they wait until `time`.
  Cost delay_at(Time time) const { return pending_delay + pending_orders * (time - now); }
  /// When the pending orders' delay reaches `delay`, or `now` if it already has.
  Time when_delay_reaches(Cost delay) const {
    return now + time_to_accrue(delay - pending_delay, pending_orders);
  }

  /// What the pending orders pay if they leave at `time`, in the lane's shape of delay.
  Cost shaped_delay_at(Time time) const {
    if (delay_shape == nullptr) return delay_at(time);
    return head_start == Time{} ? delay_shape->of(pending(), time)
                                : delay_shape->of(pending_as_released(), time);
  }
  /// The last instant at which `shaped_delay_at` is at most `limit`; `now` if it is more already.
  Time last_time_within(Cost limit) const {
    if (delay_shape == nullptr) return std::max(now, when_delay_reaches(limit + Cost(1)) - Time(1));
    if (limit < Cost{}) return now;
    return std::max(now, head_start == Time{}
                             ? delay_shape->last_within(pending(), limit)
                             : delay_shape->last_within(pending_as_released(), limit));
  }
  /// The pending points, with the first moved back by its `head_start`.
  std::vector<Release> pending_as_released() const {
    std::vector<Release> points(pending().begin(), pending().end());
    points[0].time -= head_start;
    return points;
  }
};

/// A policy's answer. `reason` goes into the decision log and must be a string literal.
class Decision {
 public:
  /// Deliver every pending order now or, while the dock is closed, book its next open instant.
  static constexpr Decision deliver(const char* reason) { return {delivery, reason}; }
  /// Wait for the next event. This cancels an earlier alarm.
  static constexpr Decision wait(const char* reason) { return {never, reason}; }
  /// Wait for the next event or for `alarm`, which must be later than now.
  static constexpr Decision wait_until(Time alarm, const char* reason) { return {alarm, reason}; }

  constexpr bool delivers() const { return alarm_ == delivery; }
  constexpr Time alarm() const { return delivers() ? never : alarm_; }
  constexpr const char* reason() const { return reason_; }

 private:
  static constexpr Time delivery{std::numeric_limits<std::int64_t>::min()};
  constexpr Decision(Time alarm, const char* reason) : alarm_(alarm), reason_(reason) {}

  Time alarm_;
  const char* reason_;
};

/// The record of a policy that proves its ratio phase by phase.
struct Certificates {
  Count phases = 0;       ///< Phases closed so far.
  Count uncertified = 0;  ///< The closed phases that missed the ratio.
  Cost cost;              ///< What the latest phase costs.
  Cost bound;             ///< The least that an optimal schedule pays for that phase's orders.
};

/// The cost of a fractional solution, in its two parts.
struct FractionalCost {
  Cost deliveries;
  Cost delay;
};

/// A policy's promise to keep waiting, which lets the simulator skip questions. The policy will
/// wait for the next release, at time x, if x is at most `until` and `orders * (x - since)` is
/// under `limit`. The policy is never told x. `Patience{}` promises nothing.
struct Patience {
  Count orders = 0;
  Time since = {};
  Cost limit = {};
  Time until = never;

  bool lasts_until(Time release) const {
    return release <= until && orders * (release - since) < limit;
  }
};

/// Decides when to deliver. One object serves one run of one lane, on one thread.
class Policy {
 public:
  virtual ~Policy() = default;

  /// Called while orders are pending: at a release, when a point enters the window, and at the
  /// alarm; once for each instant, after all of its events. A policy is never told that the input
  /// has ended. If it then waits with no alarm, the simulator forces a last delivery.
  virtual Decision decide(const View& view) = 0;

  /// Optional, for speed: says how long the policy is sure to wait. A run without a log or a report
  /// then skips those questions. The visible points of `view` may be out of date.
  virtual Patience patience(const View& /*view*/) const { return {}; }

  /// Called at a live dock when orders are reported late or cancelled, if the policy's type has
  /// `Memory::learnt`. `rewritten` says that points which the policy has seen have changed.
  /// Otherwise new points have only been added at the end.
  virtual void take_surprise(bool /*rewritten*/) {}

  /// The record of phases, for a policy that checks its own ratio as it runs. Otherwise null.
  virtual const Certificates* certificates() const { return nullptr; }

  /// Called at the end of a run of one lane, with all its points. A policy that rounds a fractional
  /// solution may give that solution's cost, which results then show in place of the run's.
  virtual std::optional<FractionalCost> fractional_cost(std::span<const Release> /*points*/) {
    return std::nullopt;
  }
};

}  // namespace batchsim
