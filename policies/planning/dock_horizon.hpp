#pragma once

#include "planning/dock_plan.hpp"
#include "planning/planned_wait.hpp"

namespace batchsim::policies {

/// Plans the window at each open instant, and delivers when the best plan does.
///
/// `Future` prices the leftovers. It has `observe(view)`; `at(view, edge)`, which gives the charge
/// for a `Holding` at `edge`; and `next_change(view)`, by when a wait has to be thought over again.
template <class Future, class Plan = DockPlan>
class DockHorizon final : public Policy {
 public:
  explicit DockHorizon(const Setup& setup)
      : fair_share_(setup.delivery_cost() / 4), plan_(setup), hours_(setup.rules), future_(setup) {}

  Decision decide(const View& view) override {
    const Time open = hours_.next(view.now);
    if (open > view.now) return Decision::wait_until(open, "the dock is closed");
    if (!may_keep_plan(view)) {
      future_.observe(view);
      plan_.make(view);
      delivery_ = plan_.first_delivery(future_.at(view, plan_.edge()));
      batch_ = view.delivered;
      keep_until_ = view.visible().size() > small_window
                        ? view.now + (view.known_until - view.now) / 3
                        : Time{};
    }
    if (delivery_ == view.now) return Decision::deliver("the best plan delivers now");
    if (delivery_ != never) return Decision::wait_until(delivery_, "the best plan delivers later");
    // The last departure before closing is a choice of its own, whatever else has changed by then.
    const Time change = future_.next_change(view);
    const Time last = hours_.last(change);
    return Decision::wait_until(last > view.now ? last : hours_.next(change),
                                "the best plan leaves everything");
  }

  /// Without dispatch rules; see `PlannedWait::idle_until`.
  std::size_t idle_within(Cost most, const View& view) const {
    if (delivery_ == never) return 0;
    return PlannedWait{delivery_, keep_until_, fair_share_}.idle_until(view, most);
  }

 private:
  /// With more points in sight, a plan is kept while a third of the window passes.
  static constexpr std::size_t small_window = 8;

  bool may_keep_plan(const View& view) const {
    if (batch_ != view.delivered || delivery_ < view.now) return false;
    if (view.now < keep_until_) return true;
    if (delivery_ == never || delivery_ == view.now) return false;
    const Time next = view.visible().empty() ? delivery_ : view.visible().front().time;
    return needs_no_thought(view, next, fair_share_);
  }

  Cost fair_share_;
  Plan plan_;
  OpeningHours hours_;
  Future future_;
  Time delivery_{-1};
  Time keep_until_;
  std::size_t batch_ = 0;  // `View::delivered` when the plan was made.
};

}  // namespace batchsim::policies
