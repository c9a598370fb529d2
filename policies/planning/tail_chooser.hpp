// The two choosers of `horizon`.
#pragma once

#include "planning/horizon.hpp"
#include "planning/tail_charge.hpp"
#include "planning/vehicle_plan.hpp"

namespace batchsim::policies {

/// Without rules. A plan may leave a tail of orders behind, at their delay up to the window's edge
/// and a charge for what they will cost after it.
class TailChooser {
 public:
  static constexpr bool plans_ahead = true;

  explicit TailChooser(const Setup& setup)
      : break_even_(to_double(setup.break_even)), charge_(setup), plan_(setup) {}

  bool plan(const View& view, Stops& stops);
  Time alarm(const View& view, Time kept_until) const;

 private:
  double cost_of(std::size_t prefix, double paid, const Holding& tail) const {
    return paid + plan_.real_cost(prefix) + tail.delay + charge_(tail);
  }

  double break_even_;
  TailCharge charge_;
  WindowPlan plan_;
};

/// Under rules, the charge grows by the wait for the next departure, and is at least the share of a
/// vehicle that the leftovers fill.
class RuledTailCharge {
 public:
  explicit RuledTailCharge(const Setup& setup)
      : charge_(setup), hours_(setup.rules), break_even_(setup.break_even) {}

  void observe(const Stream& stream) { charge_.observe(stream.known); }

  auto at(const Stream& /*stream*/, Time edge) {
    return [this, closed = to_double(hours_.next(edge + Time(1)) - edge)](const Holding& held) {
      return held.orders * closed + std::max(charge_(held), held.share * to_double(break_even_));
    };
  }

  Time next_change(const Stream& stream) const {
    const Time due =
        stream.now + time_to_accrue(1 * break_even_ - stream.pending_delay, stream.pending_orders);
    const Time step = break_even_ / stream.pending_orders / 16 + Time(1);
    return due > stream.now + stream.lead + step ? due - stream.lead : stream.now + step;
  }

 private:
  TailCharge charge_;
  OpeningHours hours_;
  Time break_even_;
};

using PlainHorizon = Horizon<TailChooser>;
using RuledHorizon = Horizon<ChargeChooser<VehiclePlan, RuledTailCharge>>;

/// The policy `horizon`, for the lane's rules and prices.
std::unique_ptr<Policy> make_horizon(const Setup& setup);

}  // namespace batchsim::policies
