// `horizon` under dispatch rules.
#pragma once

#include "planning/dock_horizon.hpp"
#include "planning/tail_charge.hpp"

namespace batchsim::policies {

/// The charge of `TailCharge`, and what the rules add: the wait for the next departure, and the
/// share of a vehicle that the leftovers fill.
class RuledCharge {
 public:
  explicit RuledCharge(const Setup& setup)
      : charge_(setup), hours_(setup.rules), break_even_(setup.break_even) {}

  void observe(const View& view) { charge_.observe(view); }

  auto at(const View& /*view*/, Time edge) {
    return [this, closed = to_double(hours_.next(edge + Time(1)) - edge)](const Holding& held) {
      return held.orders * closed +
             std::max(charge_({held.orders, held.delay}), held.share * to_double(break_even_));
    };
  }

  Time next_change(const View& view) const {
    const Time due = view.when_delay_reaches(1 * break_even_);
    const Time step = break_even_ / view.pending_orders / 16 + Time(1);
    return due > view.now + view.lead + step ? due - view.lead : view.now + step;
  }

 private:
  TailCharge charge_;
  OpeningHours hours_;
  Time break_even_;
};

using RuledHorizon = DockHorizon<RuledCharge>;

}  // namespace batchsim::policies
