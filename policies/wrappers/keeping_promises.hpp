#pragma once

#include "batchsim/plugin.hpp"

namespace batchsim::policies {

/// Where lateness is fined, runs a policy as if the promises could not be broken.
class KeepingPromises final : public Policy {
 public:
  template <class Make>
  KeepingPromises(Setup setup, Make make) : hours_(setup.rules), due_after_(setup.due_after) {
    setup.rules.max_wait = due_after_;
    policy_ = make(setup);
  }

  Decision decide(const View& real) override {
    View view = real;
    view.latest_departure = last_chance(real);
    if (view.latest_departure <= view.now) return Decision::deliver("an order is due");
    const Decision own = policy_->decide(view);
    return own.delivers() || own.alarm() < view.latest_departure
               ? own
               : Decision::wait_until(view.latest_departure, own.reason());
  }
  void take_surprise(bool rewritten) override { policy_->take_surprise(rewritten); }

 private:
  Time last_chance(const View& view) {
    const Time oldest = view.pending().front().time;
    Time chance = due_after_ == never
                      ? never
                      : hours_.latest_departure(oldest, oldest - view.head_start + due_after_);
    for (const Lot& lot : view.open_lots) {
      if (lot.release > view.now) break;
      chance = std::min(chance, hours_.latest_departure(lot.release, lot.due));
    }
    return chance;
  }

  OpeningHours hours_;
  Time due_after_;
  std::unique_ptr<Policy> policy_;
};

}  // namespace batchsim::policies
