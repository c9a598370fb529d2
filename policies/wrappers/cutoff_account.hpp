#pragma once

#include "batchsim/plugin.hpp"
#include "simple/cutoff_rule.hpp"

namespace batchsim::policies {

/// The account of a `Guard` under dispatch rules, with `cutoff` to fall back on. Its slack is twice
/// a lower bound, plus an allowance, less the cost, for the orders that have left. The bound comes
/// from their optimum, which is solved a stretch at a time, and only when the slack runs low.
class CutoffAccount {
 public:
  explicit CutoffAccount(const Setup& setup, Count allowance = 0)
      : rules_(setup.rules),
        delivery_cost_(setup.delivery_cost()),
        allowance_(allowance * delivery_cost_),
        hours_(setup.rules) {}

  bool affords_advice(const View& view) {
    if (hours_.next(view.now) > view.now) return false;
    const Cost spent = view.deliveries * delivery_cost_ + view.past_delay - allowance_;
    if (view.deliveries > deliveries_ && 2 * bound_ - spent < 8 * delivery_cost_) audit(view);
    deliveries_ = view.deliveries;
    most_delay_ = delivery_cost_ + std::max(2 * bound_ - spent, Cost{});
    return most_delay_ >= 2 * delivery_cost_;
  }

  Decision limit(const Decision& advice, const View& view) {
    if (advice.delivers()) return advice;
    if (advice.alarm() != never && view.delay_at(hours_.next(advice.alarm())) <= most_delay_)
      return advice;
    const Decision last = fall_back(view);
    return last.delivers() || last.alarm() < advice.alarm() ? last : advice;
  }

  Decision fall_back(const View& view) {
    if (const auto closed = wait_for_opening(view, hours_)) return *closed;
    return last_departure_within(most_delay_, view, hours_);
  }

  /// The delay up to the first departure after a release may be more than that up to the release.
  Patience limit(const Patience& advice, const View& view) const {
    const bool advised = view.deliveries == deliveries_ && most_delay_ >= 2 * delivery_cost_ &&
                         advice.until != never;
    return advised && view.delay_at(hours_.next(advice.until)) <= most_delay_ ? advice : Patience{};
  }

  /// There are no phases, so none can fail.
  const Certificates* certificates() const { return &record_; }

 private:
  void audit(const View& view);

  DispatchRules rules_;
  Cost delivery_cost_;
  Cost allowance_;
  mutable OpeningHours hours_;
  Certificates record_;
  Count deliveries_ = 0;  // At the last question.
  Cost most_delay_;       // D and the slack.
  Cost bound_;
  std::size_t settled_ = 0;  // Points or lots that will not be solved again.
  Cost settled_bound_;       // The bound for the settled ones.
};

}  // namespace batchsim::policies
