#pragma once

#include "proved/phases.hpp"
#include "wrappers/guard.hpp"
#include "wrappers/slack.hpp"

namespace batchsim::policies {

/// The account of a `Guard` that falls back on certified phases.
///
/// A batch with delay a costs D + a, and raises the bound by at least min(a, D). So a slack of D or
/// more stays at or above 0 as long as a <= slack + (R - 1)D. With less, it runs a phase.
class PhaseAccount {
 public:
  PhaseAccount(const Setup& setup, Ratio ratio, Count allowance = 0)
      : delivery_cost_(setup.delivery_cost()),
        ratio_(ratio),
        phases_(setup, ratio),
        slack_(setup, ratio, allowance) {}

  bool affords_advice(const View& view) {
    if (slack_.is_for(view) || phases_.open()) return advised_;
    slack_.start_batch(view);
    return advised_ = slack_.covers(delivery_cost_, view);
  }

  Decision limit(const Decision& advice, const View& view) {
    if (advice.delivers()) return advice;
    if (const Time next = asked_again(advice, view);
        next != never && slack_.covers(view.delay_at(next), view))
      return advice;
    const Cost most = slack_.exact(view) + ratio_.times(delivery_cost_) - delivery_cost_;
    const Time last_safe = view.when_delay_reaches(most + Cost(1)) - Time(1);
    if (last_safe <= view.now) return Decision::deliver("the slack is used up");
    return Decision::wait_until(std::min(advice.alarm(), last_safe), advice.reason());
  }

  [[gnu::noinline]] Decision fall_back(const View& view) { return phases_.decide(view); }

  Patience limit(Patience advice, const View& view) const {
    if (phases_.open()) return phases_.patience(view);
    if (!slack_.is_for(view)) return {};
    advice.limit = std::min(advice.limit, slack_.least() - view.pending_delay + Cost(1));
    return advice;
  }
  const Certificates* certificates() const { return phases_.certificates(); }

 private:
  Cost delivery_cost_;
  Ratio ratio_;
  Phases phases_;
  Slack slack_;
  bool advised_ = false;
};

}  // namespace batchsim::policies
