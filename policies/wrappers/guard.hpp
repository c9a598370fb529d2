#pragma once

#include "batchsim/plugin.hpp"

namespace batchsim::policies {

/// The latest time by which a policy that follows `advice` to wait has another question.
inline Time asked_again(const Decision& advice, const View& view) {
  return std::min(advice.alarm(), view.visible().empty() ? never : view.visible().front().time);
}

/// Lets an `Advisor`, which has no guarantee, decide for as long as the run can afford it. The
/// `Account` keeps the slack of some proof (see docs/theory/guarantees.md), and has:
///
/// - `affords_advice(view)`, which is asked first at every question;
/// - `limit(advice, view)`: the advice, or what to do where it would use up the slack;
/// - `fall_back(view)`: the answer of the proved policy, which uses no slack;
/// - `limit(patience, view)` and `certificates()`.
template <class Advisor, class Account>
class Guard : public Policy {
 public:
  template <class... More>
  explicit Guard(const Setup& setup, More... for_account)
      : advisor_(setup), account_(setup, for_account...) {}

  Decision decide(const View& view) override {
    if (retired_) return advisor_.decide(view);
    return account_.affords_advice(view) ? account_.limit(advisor_.decide(view), view)
                                         : account_.fall_back(view);
  }

  Patience patience(const View& view) const override {
    return account_.limit(advisor_.patience(view), view);
  }
  /// No proof holds after a surprise, so the advisor then decides alone.
  void take_surprise(bool rewritten) override {
    retired_ = true;
    advisor_.take_surprise(rewritten);
  }
  const Certificates* certificates() const override { return account_.certificates(); }

 private:
  Advisor advisor_;
  Account account_;
  bool retired_ = false;
};

}  // namespace batchsim::policies
