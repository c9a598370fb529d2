// Lets a policy with no guarantee decide for as long as the run can afford it. docs/guarantees.md
// has the arguments.
#pragma once

#include "planning/phases.hpp"
#include "planning/ruled_account.hpp"
#include "support/cutoff_rule.hpp"

namespace batchsim::policies {

/// The slack is R * (lower bound so far) + allowance - cost so far. A batch with delay a costs D +
/// a and raises the bound by at least min(a, D). So a slack of D or more stays at or above 0 as
/// long as a <= slack + (R - 1)D. With less, it runs a certified phase, which uses no slack.
template <class Advisor>
class Guard final : public Policy {
 public:
  /// The allowance is a number of deliveries.
  Guard(const Setup& setup, Count allowance)
      : delivery_cost_(setup.delivery_cost()),
        ratio_(Ratio::of_certified(setup)),
        margin_(ratio_.times(delivery_cost_) - delivery_cost_),
        advisor_(setup),
        phases_(setup, ratio_),
        delivered_(delivery_cost_),
        cost_(-allowance * delivery_cost_) {}

  Decision decide(const View& view) override {
    if (between_batches_ && !phases_.open()) take_stock(view);
    const Decision decision = slack_ >= delivery_cost_ ? follow_advice(view) : phases_.decide(view);
    between_batches_ = decision.delivers();
    if (between_batches_) cost_ += delivery_cost_ + view.pending_delay;
    return decision;
  }

  const Certificates* certificates() const override { return phases_.certificates(); }

 private:
  void take_stock(const View& view) {
    while (delivered_.points() < view.delivered) delivered_.add(view.known[delivered_.points()]);
    slack_ = ratio_.times(delivered_.bound(view.now)) - cost_;
  }

  Decision follow_advice(const View& view) {
    const Decision decision = advisor_.decide(view);
    if (decision.delivers()) return decision;
    if (decision.alarm() != never && view.delay_at(decision.alarm()) <= slack_) return decision;
    const Time last_safe = view.when_delay_reaches(slack_ + margin_ + Cost(1)) - Time(1);
    if (last_safe <= view.now) return Decision::deliver("the slack is used up");
    return Decision::wait_until(std::min(decision.alarm(), last_safe), decision.reason());
  }

  Cost delivery_cost_;
  Ratio ratio_;
  Cost margin_;  // (R - 1)D
  Advisor advisor_;
  Phases phases_;
  Planner delivered_;  // Every point that has been delivered.
  Cost cost_;          // Less the allowance.
  Cost slack_;
  bool between_batches_ = true;
};

/// The same under dispatch rules, with R = 2, and with `cutoff` to fall back on.
template <class Advisor>
class RuledGuard final : public Policy {
 public:
  RuledGuard(const Setup& setup, Count allowance)
      : delivery_cost_(setup.delivery_cost()),
        hours_(setup.rules),
        advisor_(setup),
        account_(setup, allowance) {}

  Decision decide(const View& view) override {
    const Time open = hours_.next(view.now);
    if (open > view.now) return Decision::wait_until(open, "the dock is closed");
    const Cost slack = account_.slack(view);
    Decision decision = slack >= delivery_cost_ ? advisor_.decide(view) : Decision::wait("");
    const Cost most = delivery_cost_ + std::max(slack, Cost{});
    if (!decision.delivers() &&
        (decision.alarm() == never || view.delay_at(decision.alarm()) > most)) {
      const Decision limit = last_departure_within(most, view, hours_);
      if (limit.delivers() || limit.alarm() < decision.alarm()) decision = limit;
    }
    return decision;
  }

  /// There are no phases, so none can fail.
  const Certificates* certificates() const override { return &record_; }

 private:
  Cost delivery_cost_;
  OpeningHours hours_;
  Advisor advisor_;
  RuledAccount account_;
  Certificates record_;
};

}  // namespace batchsim::policies
