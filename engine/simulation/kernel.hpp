// The event loop. It is a template so that a built-in policy can be compiled into it.
#pragma once

#include <algorithm>
#include <cassert>
#include <concepts>
#include <type_traits>

#include "model/limits.hpp"
#include "model/parallel.hpp"
#include "simulation/dock.hpp"
#include "simulation/simulator.hpp"

namespace batchsim {

[[noreturn, gnu::cold, gnu::noinline]] void refuse_alarm(Time alarm, Time now, Count in_a_row);

/// What a kernel is compiled to handle. Whatever it leaves out costs nothing.
struct Features {
  bool ruled = false;
  bool watched = false;
  bool window = true;
  bool machine = true;
};

/// A rule that can tell the kernel, when that is certain, that it would do nothing before a release
/// at some time. It is then not asked, which saves the division for an alarm that would never ring.
template <class Rule>
concept Predictable = requires(const Rule& rule, const View& view, Time release) {
  { rule.waits_for(view, release) } -> std::same_as<bool>;
};

/// Releases come in order, and each other source of events has one to come at most: the window, the
/// alarm, the rules. So the next event is the least of four times.
template <class Rule, Features features>
class Kernel {
  static constexpr bool ruled = features.ruled;
  static constexpr bool watched = features.watched;
  static constexpr bool may_idle = !ruled && !watched && std::is_same_v<Rule, Policy>;

 public:
  Kernel(const Lane& lane, Rule& policy, const Outlook& outlook, Observer* observer = nullptr)
      : points_(lane.points()),
        machine_(features.machine && lane.two_stage() ? &lane.completions() : nullptr),
        policy_(policy),
        observer_(observer),
        break_even_(outlook.break_even),
        window_(points_, outlook.window, features.window ? outlook.sight : Sight::none,
                outlook.lookahead),
        dock_(lane.queue()) {
    view_.lead = window_.lead();
    if constexpr (may_idle) planner_ = dynamic_cast<const PlanningPolicy*>(&policy);
  }

  Outcome run() {
    for (std::span<const Release> rest = points_; !rest.empty();) {
      const auto some = rest.first(std::min(rest.size(), points_between_checks));
      for (const Release point : some) {
        while (next_event() < point.time) wake_up();
        advance_to(point.time);
        release(point);
        if (!may_idle || view_.released >= idle_until_) act(Wake::release);
      }
      rest = rest.subspan(some.size());
      if (!rest.empty()) check_stop();
    }
    while (view_.pending_orders > 0) {
      const Time end = std::max(view_.now, points_.back().time + break_even_);
      if (alarm_ == never && !booked_ && end < rule_event_) {
        force_last_delivery(end);
      } else {
        wake_up();
      }
    }
    outcome_.tally = {view_.past_delay, view_.deliveries};
    return outcome_;
  }

 private:
  static constexpr std::size_t points_between_checks = 4096;

  struct NoDock {
    explicit NoDock(const Queue& /*queue*/) {}
  };

  Time next_event() const {
    const Time timer = ruled ? std::min(alarm_, rule_event_) : alarm_;
    return features.window ? std::min(timer, entry_) : timer;
  }

  void advance_to(Time time) {
    assert(time >= view_.now);
    view_.pending_delay = view_.delay_at(time);
    view_.now = time;
  }

  void release(Release point) {
    view_.pending_orders += point.count;
    view_.block_orders = features.machine && machine_ != nullptr
                             ? machine_->block_orders[view_.released]
                             : point.count;
    ++view_.released;
    alarms_in_a_row_ = 0;
    if constexpr (ruled) dock_.released(view_, point);
  }

  void wake_up() {
    const Time time = next_event();
    if (time == alarm_ && (time <= view_.now || time > limits::latest_alarm ||
                           ++alarms_in_a_row_ > limits::alarms_in_a_row)) {
      refuse_alarm(time, view_.now, alarms_in_a_row_);
    }
    const Wake timer = time == alarm_ ? Wake::alarm : Wake::rule;
    advance_to(time);
    act(time == entry_ ? Wake::window : timer);
  }

  void act(Wake wake) {
    if constexpr (ruled) {
      if (!apply_rules(wake)) return;
    }
    if (only_waits()) {
      entry_ = alarm_ = never;
      return;
    }
    entry_ = show();
    const Decision decision = policy_.decide(view_);
    if constexpr (watched) observer_->decided(wake, view_, decision, policy_);
    alarm_ = decision.alarm();
    if (decision.delivers()) {
      deliver_or_book(wake);
    } else if (may_idle && planner_ != nullptr) {
      idle_until_ = planner_->idle_until(view_);
      if (idle_until_ > view_.released) entry_ = alarm_ = never;
    }
  }

  bool only_waits() {
    if constexpr (Predictable<Rule>) {
      if (view_.released == points_.size()) return false;
      window_.show_nothing(view_);
      if constexpr (ruled) dock_.show(view_);
      return policy_.waits_for(view_, points_[view_.released].time);
    }
    return false;
  }

  /// Sends what has to leave now. Returns whether the policy is then to be asked.
  bool apply_rules(Wake wake) {
    const Time open = dock_.next_open(view_.now);
    if (open > view_.now) {
      rule_event_ = booked_ || dock_.vehicle_is_full() ? open : view_.latest_departure;
      return !booked_;
    }
    while (dock_.vehicle_is_full()) {
      const Time oldest = oldest_pending();
      record(wake, oldest, dock_.send_full(view_));
    }
    rule_event_ = view_.latest_departure;
    if (view_.pending_orders > 0 && !booked_ && view_.latest_departure > view_.now) return true;
    deliver(wake, booked_ ? Cause::booked : Cause::promise);
    return false;
  }

  Time show() {
    const Time entry = features.window ? window_.show(view_) : window_.show_nothing(view_);
    if constexpr (ruled) dock_.show(view_);
    return entry;
  }

  void force_last_delivery(Time time) {
    advance_to(time);
    show();
    if constexpr (watched) {
      observer_->decided(Wake::end, view_, Decision::deliver("forced: no event or alarm is left"),
                         policy_);
    }
    ++outcome_.forced;
    deliver_or_book(Wake::end);
  }

  void deliver_or_book(Wake wake) {
    if constexpr (ruled) {
      rule_event_ = dock_.next_open(view_.now);
      booked_ = rule_event_ > view_.now;
      entry_ = never;
      if (booked_) return;
    }
    deliver(wake, Cause::decision);
  }

  /// Sends whatever is pending.
  void deliver(Wake wake, Cause cause) {
    if (view_.pending_orders > 0) {
      Departure departure{{view_.now, view_.pending_orders, view_.pending_delay}, 0, cause};
      if constexpr (watched) {
        show();
        departure.aboard = view_.pending();
        if constexpr (ruled) departure.load = dock_.load();
      }
      record(wake, oldest_pending(), departure);
    }
    view_.delivered = view_.released;
    view_.pending_orders = 0;
    view_.pending_delay = Cost{};
    entry_ = alarm_ = rule_event_ = never;
    booked_ = false;
    if constexpr (ruled) dock_.emptied(view_);
  }

  void record(Wake wake, Time oldest, const Departure& departure) {
    view_.past_delay += departure.delivery.delay;
    view_.deliveries += departure.delivery.vehicles;
    outcome_.longest_wait = std::max(outcome_.longest_wait, view_.now - oldest);
    if constexpr (watched) observer_->departed(wake, departure);
  }

  Time oldest_pending() const {
    if (!features.machine || machine_ == nullptr) return points_[view_.delivered].time;
    const auto pending = std::span(machine_->oldest).first(view_.released).subspan(view_.delivered);
    return *std::min_element(pending.begin(), pending.end());
  }

  std::span<const Release> points_;
  const Completions* machine_;
  Rule& policy_;
  const PlanningPolicy* planner_ = nullptr;  // The same, if it is one.
  Observer* observer_;
  Time break_even_;
  Window window_;
  std::conditional_t<ruled, Dock, NoDock> dock_;
  View view_;
  Outcome outcome_;
  Time entry_ = never;  // When the next point enters the window.
  Time alarm_ = never;
  Time rule_event_ = never;
  std::size_t idle_until_ = 0;
  bool booked_ = false;
  Count alarms_in_a_row_ = 0;
};

template <Features features, class Rule>
[[gnu::noinline, gnu::flatten]] Outcome run_kernel(const Lane& lane, Rule& policy,
                                                   const Outlook& outlook,
                                                   Observer* observer = nullptr) {
  return Kernel<Rule, features>(lane, policy, outlook, observer).run();
}

/// Loads and due dates go through the dock, even where no rule binds.
inline bool needs_dock(const Lane& lane) { return lane.rules().any() || lane.rules().loads; }

}  // namespace batchsim
