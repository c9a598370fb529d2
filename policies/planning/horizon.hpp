// Planning with a rolling horizon: plan the window, follow the plan for a while, and plan again.
#pragma once

#include "batchsim/plugin.hpp"
#include "planning/future.hpp"
#include "simple/cutoff_rule.hpp"

namespace batchsim::policies {

/// The times of a plan's deliveries, the last one first.
using Stops = std::vector<Time>;

/// Decides when to plan, and follows the plan. The `Chooser` makes it, and has:
///
/// - `plan(view, stops)`, which returns whether that is every stop, and not just the first;
/// - `alarm(view, kept_until)`: when to think again, if the plan delivers nothing;
/// - `plans_ahead`: whether it always does, and all its stops are at releases.
template <class Chooser>
class Horizon : public Policy {
  static constexpr bool plans_ahead = Chooser::plans_ahead;

 public:
  template <class... More>
  explicit Horizon(const Setup& setup, More... for_chooser)
      : fair_share_(setup.delivery_cost() / 4),
        hours_(setup.rules),
        is_always_open_(setup.rules.calendar == nullptr),
        chooser_(setup, std::move(for_chooser)...) {}

  Decision decide(const View& view) override {
    if (const auto closed = wait_for_opening(view, hours_)) return *closed;
    while (has_every_stop_ && next_stop() < view.now) stops_.pop_back();
    if (!keeps_plan(view)) {
      if (!view.visible().empty() &&
          too_soon_to_plan(view).lasts_until(view.visible().front().time))
        return Decision::wait("the next release comes before the delay is half a delivery");
      plan(view);
    }
    const Time stop = next_stop();
    if (stop == never)
      return Decision::wait_until(chooser_.alarm(view, kept_until_),
                                  "the best plan leaves everything");
    if (stop > view.now)
      return Decision::wait_until(plans_ahead ? never : stop, "the best plan delivers later");
    stops_.pop_back();
    return Decision::deliver("the best plan delivers now");
  }

  Patience patience(const View& view) const override {
    if (!holds(view) || stops_.empty()) return too_soon_to_plan(view);
    return {view.pending_orders, view.now, may_think_again(view) ? fair_share_ : 1 * never,
            std::min(next_stop(), seen_until_)};
  }

  void take_surprise(bool /*rewritten*/) override {
    stops_.clear();
    kept_until_ = Time{} - never;
  }

  /// The planned delivery that is next, or `never`.
  Time next_stop() const { return stops_.empty() ? never : stops_.back(); }

 private:
  /// With more points in sight than this, a plan is kept while a third of the window passes. So
  /// each point is planned about three times, however many the window holds.
  static constexpr std::size_t few_visible = 8;

  [[gnu::noinline]] void plan(const View& view) {
    has_every_stop_ = chooser_.plan(view, stops_);
    planned_at_ = view.now;
    seen_until_ = view.known_until;
    batch_ = view.deliveries;
    kept_until_ = view.now;
    if (view.visible().size() > few_visible) kept_until_ += (view.known_until - view.now) / 3;
  }

  /// A chooser that finds only the first delivery is not asked while the pending orders can wait
  /// for a visible release with a delay under half a delivery. Hardly any good plan leaves so soon.
  Patience too_soon_to_plan(const View& view) const {
    if (plans_ahead || !is_always_open_ || view.now < kept_until_) return {};
    return {view.pending_orders, view.now, 2 * fair_share_ - view.pending_delay,
            std::min(view.now + view.lead, view.latest_departure)};
  }

  bool holds(const View& view) const {
    return plans_ahead || (has_every_stop_ && view.now < kept_until_) ||
           (batch_ == view.deliveries && next_stop() >= view.now);
  }

  /// A delivery that is planned for later is thought over when its time comes. Before that, it is
  /// only at a release where waiting for the next one costs a fair share of a delivery.
  bool keeps_plan(const View& view) const {
    if (!holds(view)) return false;
    if (view.now < kept_until_) return true;
    if (stops_.empty() || next_stop() == view.now) return false;
    const Time next = view.visible().empty() ? next_stop() : view.visible().front().time;
    return !may_think_again(view) || view.pending_orders * (next - view.now) < fair_share_;
  }

  bool may_think_again(const View& view) const {
    return view.now >= kept_until_ && view.now == view.latest().time && view.now != planned_at_;
  }

  Cost fair_share_;  // A quarter of a delivery.
  OpeningHours hours_;
  bool is_always_open_;
  Chooser chooser_;
  Stops stops_;
  bool has_every_stop_ = false;
  Count batch_ = -1;  // `View::deliveries` as of the plan.
  Time planned_at_ = never;
  Time seen_until_;  // `View::known_until` as of the plan.
  Time kept_until_ = Time{} - never;
};

/// Chooses a plan's first delivery by what its leftovers will cost. `Plan` is a `WindowPlan` or a
/// `VehiclePlan`. With more points in sight than `crowded`, it chooses every delivery of the plan.
template <class Plan, Future Model, std::size_t crowded = SIZE_MAX>
class ChargeChooser {
 public:
  static constexpr bool plans_ahead = false;

  template <class... More>
  explicit ChargeChooser(const Setup& setup, More... for_model)
      : plan_(setup), hours_(setup.rules), future_(setup, std::move(for_model)...) {}

  /// Planning a crowded window again after each delivery takes time in proportion to the window.
  bool plan(const View& view, Stops& stops) {
    const bool every_stop = view.visible().size() > crowded;
    const Stream stream = stream_of(view);
    future_.observe(stream);
    plan_.make(view, every_stop);
    stops.clear();
    plan_.choose([&] { return future_.at(stream, plan_.edge()); }, stops);
    return every_stop;
  }

  /// The last departure before closing is a choice of its own, whatever else has changed by then.
  Time alarm(const View& view, Time /*kept_until*/) {
    const Time change = future_.next_change(stream_of(view));
    const Time last = hours_.last(change);
    return last > view.now ? last : hours_.next(change);
  }

 private:
  Plan plan_;
  OpeningHours hours_;
  Model future_;
};

}  // namespace batchsim::policies
