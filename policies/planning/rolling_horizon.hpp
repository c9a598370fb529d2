#pragma once

#include <vector>

#include "batchsim/plugin.hpp"
#include "planning/planned_wait.hpp"
#include "planning/tail_charge.hpp"
#include "planning/window_plan.hpp"
#include "simulation/simulator.hpp"

namespace batchsim::policies {

/// Plans the pending and visible orders optimally, and delivers when the best plan does. A plan
/// may leave a tail of orders behind, at their delay up to the window's edge and a charge for what
/// they will cost after it.
class RollingHorizon final : public PlanningPolicy {
 public:
  explicit RollingHorizon(const Setup& setup);

  Decision decide(const View& view) override;
  std::size_t idle_until(const View& view) const override { return idle_within(any_delay, view); }
  /// The same, but only as long as the pending delay is at most `most`.
  std::size_t idle_within(Cost most, const View& view) const;

 private:
  bool may_as_well_wait(const View& view) const;
  Decision plan(const View& view);
  Decision follow(const View& view);
  double cost_of(std::size_t prefix, double paid, const Tail& tail) const;
  Time alarm(const View& view, const Tail& everything) const;

  double break_even_;
  Cost fair_share_;  // A quarter of a delivery.
  TailCharge charge_;
  WindowPlan plan_;
  std::vector<std::size_t> stops_;  // The planned deliveries, the last one first.
  Time keep_until_{-1};             // Until then they are followed without planning again.
};

}  // namespace batchsim::policies
