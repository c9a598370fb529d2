#pragma once

#include "proved/deadline_rule.hpp"
#include "wrappers/guard.hpp"
#include "wrappers/slack.hpp"

namespace batchsim::policies {

/// The account of a `Guard` that falls back on `reserve` or `relay`. After each delivery, the cost
/// so far is at most the worth of the orders that have left, plus the allowance. See
/// docs/theory/proof-reserve.md.
class DeadlineAccount {
 public:
  DeadlineAccount(const Setup& setup, Proof proof, Count allowance = 0)
      : delivery_cost_(setup.delivery_cost()),
        ratio_(ratio_of(proof, setup.break_even, setup.lookahead)),
        slack_(setup, ratio_, allowance),
        rule_(setup, proof, true) {}

  /// Advice to deliver stands until another point is seen.
  bool affords_advice(const View& view) {
    if (!slack_.is_for(view)) start_batch(view);
    return view.known.size() != known_at_refusal_;
  }

  Decision limit(const Decision& advice, const View& view) {
    const Time until = advice.delivers() ? view.now : asked_again(advice, view);
    if (until == never || delivery_cost_ + view.delay_at(until) > slack_.least())
      return advice.delivers() ? fall_back(view) : limit_wait(advice, view);
    holds_ = true;
    return advice;
  }

  /// Delivers as soon as that is safe.
  Decision fall_back(const View& view);

  Patience limit(Patience advice, const View& view) const {
    if (!holds_ || !slack_.is_for(view)) return {};
    advice.limit =
        std::min(advice.limit, slack_.least() - delivery_cost_ - view.pending_delay + Cost(1));
    return advice;
  }

  /// There are no phases, so none can fail.
  const Certificates* certificates() const { return &record_; }

 private:
  void start_batch(const View& view);
  Decision limit_wait(const Decision& advice, const View& view);
  Cost cost_if_delivered(const View& view) const {
    return slack_.spent() + delivery_cost_ + view.pending_delay;
  }

  Cost delivery_cost_;
  Ratio ratio_;
  Slack slack_;
  DeadlineRule rule_;
  Certificates record_;
  bool holds_ = false;  // The rule is out of this batch, and a delivery is safe at every question.
  std::size_t known_at_refusal_ = 0;
};

}  // namespace batchsim::policies
