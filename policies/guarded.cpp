#include "planning/phases.hpp"
#include "planning/rolling_horizon.hpp"

namespace batchsim::policies {
namespace {

/// Lets `horizon` make the next delivery while the slack, R * (lower bound so far) - cost so far,
/// covers the worst that it may cost. Otherwise it runs a certified phase, which uses no slack.
///
/// A batch with delay a costs D + a and raises the lower bound by at least min(a, D). So a slack
/// of D or more stays at or above 0 as long as a <= slack + (R - 1)D.
class Guarded final : public Policy {
 public:
  explicit Guarded(const Setup& setup)
      : delivery_cost_(setup.delivery_cost()),
        ratio_(Ratio::of_certified(setup)),
        margin_(ratio_.times(delivery_cost_) - delivery_cost_),
        horizon_(setup),
        phases_(setup, ratio_),
        delivered_(delivery_cost_) {}

  Decision decide(const View& view) override {
    if (between_batches_ && !phases_.open()) take_stock(view);
    const Decision decision =
        slack_ >= delivery_cost_ ? follow_horizon(view) : phases_.decide(view);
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

  Decision follow_horizon(const View& view) {
    const Decision decision = horizon_.decide(view);
    if (decision.delivers()) return decision;
    const Time last_safe = view.when_delay_reaches(slack_ + margin_ + Cost(1)) - Time(1);
    if (last_safe <= view.now) return Decision::deliver("the slack is used up");
    return Decision::wait_until(std::min(decision.alarm(), last_safe), decision.reason());
  }

  Cost delivery_cost_;
  Ratio ratio_;
  Cost margin_;  // (R - 1)D
  RollingHorizon horizon_;
  Phases phases_;
  Planner delivered_;  // Every point that has been delivered.
  Cost cost_;
  Cost slack_;
  bool between_batches_ = true;
};

}  // namespace

PolicyType guarded() {
  return {.name = "guarded",
          .rule = "as horizon while the run's ratio can afford it, otherwise as certified",
          .make = make<Guarded>,
          .parameters = {Ratio::parameter()},
          .guarantee = "(2D+T)/(D+T): certified on each run, conjectured for all",
          .ratio = [](const Setup& setup) { return Ratio::of_certified(setup).value(); }};
}

}  // namespace batchsim::policies
