#pragma once

#include <vector>

#include "batchsim/plugin.hpp"
#include "planning/tail_charge.hpp"
#include "planning/window_plan.hpp"

namespace batchsim::policies {

/// Plans the pending and visible orders optimally, and delivers when the best plan does. A plan
/// may leave a tail of orders behind, at their delay up to the window's edge and a charge for what
/// they will cost after it.
class RollingHorizon final : public Policy {
 public:
  explicit RollingHorizon(const Setup& setup);

  Decision decide(const View& view) override;

 private:
  /// A plan that delivers a prefix of `WindowPlan` and leaves the rest.
  struct Choice {
    std::size_t prefix = 0;
    double cost = 0;
    Tail tail;
  };

  bool may_as_well_wait(const View& view) const;
  Decision plan(const View& view);
  Decision follow(const View& view);
  Time alarm(const View& view, const Choice& leave, const Choice& deliver) const;

  double break_even_;
  TailCharge charge_;
  WindowPlan plan_;
  std::vector<std::size_t> stops_;  // The planned deliveries, the last one first.
  Time keep_until_{-1};             // Until then they are followed without planning again.
};

}  // namespace batchsim::policies
