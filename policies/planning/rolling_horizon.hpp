#pragma once

#include <vector>

#include "batchsim/plugin.hpp"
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
  /// Orders that are left behind, and their delay at the window's edge.
  struct Tail {
    double orders = 0;
    double delay = 0;
  };
  /// A plan that delivers a prefix of `WindowPlan` and leaves the rest.
  struct Choice {
    std::size_t prefix = 0;
    double cost = 0;
    Tail tail;
  };

  Decision plan(const View& view);
  Decision follow(const View& view);
  void estimate_load(const View& view);
  double share_of_delivery(const Tail& tail) const;
  double charge(const Tail& tail) const;
  Time alarm(const View& view, const Choice& leave, const Choice& deliver) const;

  double break_even_;
  double weight_;  // Of a tail's delay, in its charge.
  WindowPlan plan_;
  std::vector<std::size_t> stops_;  // The planned deliveries, the last one first.
  Time keep_until_{-1};             // Until then they are followed without planning again.
  std::size_t recent_begin_ = 0;    // The latest points in `View::known`,
  std::size_t recent_end_ = 0;
  Count recent_orders_ = 0;  // their orders,
  double per_load_ = 0;      // and 1 over the load that suits their rate.
};

}  // namespace batchsim::policies
