// One lane of a depot, and its events.
#pragma once

#include <cassert>

#include "model/instance.hpp"
#include "model/observer.hpp"
#include "simulation/alarm.hpp"
#include "simulation/gate.hpp"
#include "simulation/window.hpp"

namespace batchsim {

/// What a depot is compiled with. Whatever it leaves out costs nothing.
struct Parts {
  bool rules = false;
  bool window = false;
  bool plans = false;    ///< A policy whose answer may make it patient.
  bool watched = false;  ///< An observer, and two stages.
  bool added = false;    ///< Orders that are added while it runs. This needs `rules`.
  bool many = false;     ///< Any number of lanes. This needs `rules`.

  static constexpr Parts all() {
    return {
        .rules = true, .window = true, .plans = true, .watched = true, .added = true, .many = true};
  }
};

/// What a depot is told of a lane. Its orders must outlive the depot.
struct LaneSetup {
  Queue queue;
  Outlook outlook;
  Cost delivery;                         ///< The price of a delivery or a stop, without a card.
  const Completions* machine = nullptr;  ///< With two stages, how the orders became ready.
  bool names_lots = false;               ///< Departures are to list the lots that were added.
  std::string_view name = {};
  const Tariff* card_at_worth = nullptr;  ///< As a policy is shown it, if `outlook.worth` is not 1.
};

/// Each source of events has one to come at most: the releases, the window, the alarm and the
/// rules. So a lane's next event is the least of four times.
template <Parts parts>
struct Bay {
  explicit Bay(const LaneSetup& setup)
      : backlog(setup.queue, setup.names_lots),
        gate(setup.queue.rules),
        window(setup.outlook),
        alarm(setup.outlook.break_even / setup.queue.rules.weight_unit),
        machine(setup.machine),
        worth(setup.outlook.worth),
        price_shown(1 * as_worth(setup.outlook.break_even, worth)) {
    view.lead = window.lead();
    view.delay_shape = setup.queue.rules.delay_shape;
    view.now = Time{} - limits::latest_departure;
    find_next_release();
  }

  std::span<const Release> points() const { return backlog.points(); }
  void find_next_release() {
    next_release = view.released < points().size() ? points()[view.released].time : never;
  }

  Time next_time() const {
    if (parts.added && resumes_at != never) return resumes_at;
    return std::min(next_timer(), next_release != never ? next_release : last_call());
  }

  /// Moves on to the next instant, and releases its orders.
  void take_events() {
    if (parts.added && resumes_at != never) {
      catch_up(resumes_at);
    } else if (next_release <= next_timer() && next_release != never) {
      wake_at(next_release, Wake::release);
      release();
    } else if (next_release == never && last_call() < next_timer()) {
      wake_at(last_call(), Wake::end);
    } else {
      const Time time = next_timer();
      if (time == alarm.time()) alarm.ring(view.now);
      wake_at(time, time == entry ? Wake::window : time == alarm.time() ? Wake::alarm : Wake::rule);
    }
  }

  /// Moves on to `now`, and releases all the orders that came late for an earlier instant.
  void catch_up(Time now) {
    resumes_at = never;
    for (wake_at(now, Wake::rule); next_release <= now; release())
      view.pending_delay += points()[view.released].count * (now - next_release);
  }

  void wake_at(Time time, Wake why) {
    assert(time != never && time >= view.now);
    view.pending_delay = view.delay_at(time);
    view.now = time;
    wake = why;
  }

  /// The earliest release among the pending points.
  Time oldest() const {
    if (!parts.watched || machine == nullptr) return points()[view.delivered].time;
    return std::ranges::min(
        std::span(machine->oldest).first(view.released).subspan(view.delivered));
  }

  /// For a lane with nothing pending, or one that has been booked.
  void cancel_questions() {
    entry = never;
    alarm.set(never);
  }

  std::conditional_t<parts.rules, Backlog, PlainBacklog> backlog;
  Gate gate;
  Window window;
  Alarm alarm;
  const Completions* machine;
  double worth;      ///< See `Outlook`.
  Cost price_shown;  ///< The price of a delivery without a card, as the policy is told it.
  View view;
  Wake wake = Wake::release;
  bool booked = false;
  Time next_release = never;
  Time entry = never;       ///< When the next point enters the window.
  Time rule_event = never;  ///< When a promise, a booking or a full vehicle may send orders.
  Time resumes_at = never;  ///< When orders were added late or withdrawn, until that is handled.

 private:
  Time next_timer() const {
    const Time timer = parts.rules ? std::min(alarm.time(), rule_event) : alarm.time();
    return parts.window ? std::min(timer, entry) : timer;
  }

  Time last_call() const {
    return view.pending_orders == 0 || booked ? never
                                              : alarm.last_call(view.now, points().back().time);
  }

  void release() {
    const Release point = points()[view.released];
    view.pending_orders += point.count;
    view.block_orders =
        parts.watched && machine != nullptr ? machine->block_orders[view.released] : point.count;
    ++view.released;
    view.known =
        points().first(parts.window ? std::max(view.released, view.known.size()) : view.released);
    alarm.note_a_release();
    find_next_release();
    backlog.release(view, point);
  }
};

}  // namespace batchsim
