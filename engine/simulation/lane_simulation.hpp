// The kernel: one lane, an event at a time. Whoever steps it asks the policy.
//
//   while (lane.next_time() != never) {
//     if (lane.step()) lane.answer(policy.decide(lane.question()), policy);
//   }
#pragma once

#include <cassert>
#include <stdexcept>

#include "model/limits.hpp"
#include "model/machine.hpp"
#include "model/observer.hpp"
#include "simulation/backlog.hpp"
#include "simulation/window.hpp"

namespace batchsim {

/// A policy broke the interface's contract.
class PolicyError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

[[noreturn, gnu::cold, gnu::noinline]] void refuse_alarm(Time alarm, Time now, Count in_a_row);

/// What a kernel is compiled to handle. Whatever it leaves out costs nothing.
struct Features {
  bool ruled = false;  ///< Dispatch rules, and orders that are added while it runs.
  bool window = false;
  bool plans = false;    ///< A policy whose answer may make it patient.
  bool watched = false;  ///< An observer, and two stages.
};
inline constexpr Features all_features{true, true, true, true};

/// Each source of events has one to come at most: the releases, the window, the alarm and the
/// rules. So the next event is the least of four times, and a lane needs no heap.
template <Features features = all_features>
class LaneSimulation {
  static constexpr bool ruled = features.ruled;

 public:
  /// The orders of `queue` must outlive it. With two stages, `machine` says how they became ready.
  LaneSimulation(const Queue& queue, const Outlook& outlook, Observer* observer = nullptr,
                 const Completions* machine = nullptr)
      : backlog_(queue, 1 * outlook.break_even),
        machine_(machine),
        observer_(observer),
        break_even_(outlook.break_even / queue.rules.weight_unit),
        window_(outlook),
        ledger_({1 * outlook.break_even}, queue.rules) {
    view_.lead = window_.lead();
    find_next_release();
  }

  /// Announces orders. Their release must lie after the last event.
  void add(const Consignment& orders, Count real_count) requires ruled {
    assert(closed_at_ == never && (view_.released == 0 || orders.release > view_.now));
    backlog_.add(orders, real_count, view_);
    find_next_release();
    if (view_.pending_orders > 0 && !booked_)
      entry_ = std::max(view_.now, window_.next_entry(points(), view_));
  }
  /// Before any other call: the orders that it was made with have left already.
  void skip_the_past() requires ruled {
    backlog_.skip_all(view_);
    view_.now = points().empty() ? Time{} : points().back().time;
    find_next_release();
  }

  /// Releases the orders up to `now` without a question. If there are any, the next event is now.
  void join_at(Time now) requires ruled {
    while (next_release_ <= now) release();
    if (view_.pending_orders > 0) rule_event_ = now;
  }

  /// No more orders will come. A policy that then waits for ever is overruled, from `now` on.
  void close(Time now = Time{} - never) { closed_at_ = now; }

  /// Of the next event, or `never`.
  Time next_time() const {
    return std::min(next_timer(), next_release_ != never ? next_release_ : forced_time());
  }
  Time next_release() const { return next_release_; }

  /// Handles all events of the next instant. Returns whether the policy is then to be asked.
  bool step() {
    if (next_release_ <= next_timer() && next_release_ != never) {
      release();
    } else if (next_release_ == never && forced_time() < next_timer()) {
      forced_ = true;
      wake_at(forced_time(), Wake::end);
    } else {
      ring_timer();
    }
    if constexpr (ruled) return wake_ == Wake::end || apply_rules();
    return true;
  }

  /// The present state. Only `question` brings the window up to date.
  const View& view() const { return view_; }

  const View& question() {
    assert(view_.pending_orders > 0 && view_.delivered < view_.released && !booked_);
    if constexpr (features.window) {
      window_.show(points(), view_);
    } else {
      view_.known_until = view_.now;
    }
    if constexpr (ruled) backlog_.show(view_);
    assert(view_.known.back().time <= view_.known_until && view_.now <= view_.known_until);
    return view_;
  }

  /// Whether the question needs no policy: no event or alarm is left, so the answer is to deliver.
  bool is_last_call() const { return wake_ == Wake::end; }

  void answer(const Decision& decision, [[maybe_unused]] const Policy& policy) {
    if (features.watched && observer_ != nullptr)
      observer_->decided(wake_, view_, decision, policy);
    answer(decision);
  }

  /// The same, where no observer is told.
  void answer(const Decision& decision) {
    if (decision.delivers()) return deliver_or_book();
    alarm_ = decision.alarm();
    if constexpr (features.window) entry_ = window_.next_entry(points(), view_);
  }

  /// In place of an answer, or after one that waits: nothing more is asked until the next release.
  void wait_for_release() {
    assert(next_release_ != never);
    entry_ = alarm_ = never;
  }

  bool booked() const { return booked_; }
  const auto& backlog() const { return backlog_; }
  const Tally& tally() const { return ledger_.tally(); }

  Outcome outcome() const {
    Outcome all = ledger_.outcome();
    all.forced = forced_ ? 1 : 0;
    return all;
  }

 private:
  struct PlainBacklog {
    PlainBacklog(const Queue& queue, Cost /*flat*/) : all(queue.points) {}
    std::span<const Release> points() const { return all; }
    std::span<const Release> all;
  };

  std::span<const Release> points() const { return backlog_.points(); }

  void find_next_release() {
    next_release_ = view_.released < points().size() ? points()[view_.released].time : never;
  }

  Time next_timer() const {
    const Time timer = ruled ? std::min(alarm_, rule_event_) : alarm_;
    return features.window ? std::min(timer, entry_) : timer;
  }

  /// When orders that nothing else will send are delivered.
  Time forced_time() const {
    if (view_.pending_orders == 0 || alarm_ != never || booked_) return never;
    return std::max({closed_at_, view_.now, points().back().time + break_even_});
  }

  void wake_at(Time time, Wake wake) {
    assert(time != never && (time >= view_.now || view_.released == 0));
    view_.pending_delay = view_.delay_at(time);
    view_.now = time;
    wake_ = wake;
  }

  void release() {
    const Release point = points()[view_.released];
    wake_at(point.time, Wake::release);
    view_.pending_orders += point.count;
    view_.block_orders = features.watched && machine_ != nullptr
                             ? machine_->block_orders[view_.released]
                             : point.count;
    ++view_.released;
    view_.known = points().first(features.window ? std::max(view_.released, view_.known.size())
                                                 : view_.released);
    alarms_in_a_row_ = 0;
    find_next_release();
    if constexpr (ruled) backlog_.release(view_, point);
  }

  void ring_timer() {
    const Time time = next_timer();
    if (time == alarm_ && (time <= view_.now || time > limits::latest_alarm ||
                           ++alarms_in_a_row_ > limits::alarms_in_a_row))
      refuse_alarm(time, view_.now, alarms_in_a_row_);
    wake_at(time, time == entry_ ? Wake::window : time == alarm_ ? Wake::alarm : Wake::rule);
  }

  /// Sends what has to leave now. Returns whether the policy is then to be asked.
  bool apply_rules() {
    const Time open = backlog_.next_open(view_.now);
    if (open > view_.now) {
      rule_event_ =
          booked_ || backlog_.fills_a_vehicle() ? open : std::max(open, view_.latest_departure);
      return !booked_;
    }
    while (backlog_.fills_a_vehicle()) send(backlog_.load_full(view_));
    rule_event_ = view_.latest_departure;
    if (view_.pending_orders > 0 && !booked_ && view_.latest_departure > view_.now) return true;
    send_all(booked_ ? Cause::booked : Cause::promise);
    return false;
  }

  void deliver_or_book() {
    if constexpr (ruled) {
      rule_event_ = backlog_.next_open(view_.now);
      booked_ = rule_event_ > view_.now;
      entry_ = alarm_ = never;
      if (booked_) return;
    }
    send_all(Cause::decision);
  }

  void send_all(Cause cause) {
    entry_ = alarm_ = rule_event_ = never;
    booked_ = false;
    if (view_.pending_orders == 0) return;
    Departure departure{
        {view_.now, view_.pending_orders, view_.pending_delay}, 0, cause, view_.pending()};
    if constexpr (ruled) backlog_.load_all(view_, departure);
    send(departure);
    assert(view_.delivered == view_.released && view_.pending_delay == Cost{} && view_.taken == 0);
  }

  void book(const Departure& departure) {
    if constexpr (ruled) {
      if (backlog_.needs_bills()) return backlog_.bill(departure, ledger_, wake_, observer_);
    }
    ledger_.price(departure.delivery, oldest_pending());
    if constexpr (ruled) ledger_.check(departure);
    if (features.watched && observer_ != nullptr) observer_->departed(wake_, departure);
  }

  void send(const Departure& departure) {
    const Delivery& delivery = departure.delivery;
    assert(delivery.orders > 0 && delivery.orders <= view_.pending_orders &&
           delivery.delay <= view_.pending_delay);
    book(departure);
    view_.pending_orders -= delivery.orders;
    view_.pending_delay -= delivery.delay;
    view_.deliveries = ledger_.tally().deliveries;
    view_.past_delay = ledger_.tally().delay;
    if constexpr (ruled) {
      assert(backlog_.next_open(view_.now) == view_.now);
      backlog_.remove(departure, view_);
    } else {
      view_.delivered = view_.released;
    }
  }

  Time oldest_pending() const {
    if (!features.watched || machine_ == nullptr) return points()[view_.delivered].time;
    return std::ranges::min(
        std::span(machine_->oldest).first(view_.released).subspan(view_.delivered));
  }

  std::conditional_t<ruled, Backlog, PlainBacklog> backlog_;
  const Completions* machine_;
  Observer* observer_;
  Time break_even_;
  Window window_;
  Ledger ledger_;

  View view_;
  Wake wake_ = Wake::release;
  Time next_release_ = never;
  Time entry_ = never;  // When the next point enters the window.
  Time alarm_ = never;
  Time rule_event_ = never;
  Time closed_at_ = never;
  Count alarms_in_a_row_ = 0;
  bool booked_ = false;
  bool forced_ = false;
};

}  // namespace batchsim
