#include "simulation/simulator.hpp"

#include <algorithm>
#include <cassert>

#include "model/limits.hpp"
#include "model/text.hpp"
#include "simulation/event_queue.hpp"

namespace batchsim {
namespace {

/// Leaves room to add a window to any instant.
constexpr Time latest_alarm{7'000'000'000'000'000'000};

[[noreturn, gnu::cold]] void refuse_alarm(Time alarm, Time now) {
  if (alarm > now) throw PolicyError("it set an alarm beyond the range of time");
  throw PolicyError(alarm == now ? "it set an alarm for the present instant; alarms must lie ahead"
                                 : "it set an alarm in the past");
}

[[noreturn, gnu::cold]] void refuse_endless_alarms() {
  throw PolicyError("it set " + grouped(limits::alarms_in_a_row) +
                    " alarms in a row, with no release and no delivery between them");
}

/// `notify` has the parameters of Observer::decided.
template <class Notify>
class Simulation {
 public:
  Simulation(const Lane& lane, Policy& policy, const Rules& rules, Notify notify)
      : points_(lane.points()),
        machine_(lane.two_stage() ? &lane.completions() : nullptr),
        policy_(policy),
        break_even_(rules.break_even),
        window_(points_, rules.window, rules.sight, rules.lookahead),
        notify_(notify) {
    view_.lead = window_.lead();
  }

  [[gnu::noinline, gnu::flatten]] Outcome run() {
    if (!points_.empty()) queue_.push(points_.front().time, Wake::release);
    while (!queue_.empty()) {
      advance_to(queue_.next_time());
      Wake wake = handle(queue_.pop());
      while (queue_.next_time() == view_.now) wake = std::min(wake, handle(queue_.pop()));
      if (view_.pending_orders > 0) ask(wake);
    }
    if (view_.pending_orders > 0) force_last_delivery();
    return outcome_;
  }

 private:
  void advance_to(Time time) {
    assert(time >= view_.now);
    view_.pending_delay = view_.delay_at(time);
    view_.now = time;
  }

  Wake handle(Wake event) {
    if (event == Wake::release) {
      release();
    } else if (event == Wake::window) {
      entry_queued_ = false;
    } else if (++alarms_in_a_row_ > limits::alarms_in_a_row) {
      refuse_endless_alarms();
    }
    return event;
  }

  void release() {
    const std::size_t point = view_.released++;
    const Count count = points_[point].count;
    view_.pending_orders += count;
    view_.block_orders = machine_ != nullptr ? machine_->block_orders[point] : count;
    alarms_in_a_row_ = 0;
    if (view_.released < points_.size()) queue_.push(points_[view_.released].time, Wake::release);
  }

  void ask(Wake wake) {
    const Time entry = window_.show(view_);
    const Decision decision = policy_.decide(view_);
    notify_(wake, view_, decision, policy_);
    if (decision.delivers()) return deliver();

    if (entry != never && !entry_queued_) {
      queue_.push(entry, Wake::window);
      entry_queued_ = true;
    }
    // The answer at any earlier event replaces this alarm, so it is queued only if it comes first.
    const Time alarm = decision.alarm();
    if (alarm < queue_.next_time()) {
      if (alarm <= view_.now || alarm > latest_alarm) refuse_alarm(alarm, view_.now);
      queue_.push(alarm, Wake::alarm);
    }
  }

  void force_last_delivery() {
    advance_to(std::max(view_.now, points_.back().time + break_even_));
    window_.show(view_);
    notify_(Wake::end, view_, Decision::deliver("forced: no event or alarm is left"), policy_);
    ++outcome_.forced;
    deliver();
  }

  void deliver() {
    outcome_.tally += {view_.pending_delay, 1};
    outcome_.longest_wait = std::max(outcome_.longest_wait, view_.now - oldest_pending());
    view_.delivered = view_.released;
    view_.pending_orders = 0;
    view_.pending_delay = Cost{};
  }

  Time oldest_pending() const {
    if (machine_ == nullptr) return points_[view_.delivered].time;
    const auto pending = std::span(machine_->oldest).first(view_.released).subspan(view_.delivered);
    return *std::min_element(pending.begin(), pending.end());
  }

  std::span<const Release> points_;
  const Completions* machine_;
  Policy& policy_;
  Time break_even_;
  Window window_;
  Notify notify_;
  EventQueue queue_;
  View view_;
  Outcome outcome_;
  bool entry_queued_ = false;
  Count alarms_in_a_row_ = 0;
};

}  // namespace

Outcome& Outcome::operator+=(const Outcome& other) {
  tally += other.tally;
  longest_wait = std::max(longest_wait, other.longest_wait);
  forced += other.forced;
  uncertified += other.uncertified;
  return *this;
}

Outcome simulate(const Lane& lane, Policy& policy, const Rules& rules, Observer* observer) {
  const auto ignore = [](const auto&...) {};
  const auto tell = [observer](const auto&... what) { observer->decided(what...); };
  Outcome outcome = observer != nullptr ? Simulation(lane, policy, rules, tell).run()
                                        : Simulation(lane, policy, rules, ignore).run();
  outcome.tally.delay += lane.flow();
  if (const Certificates* record = policy.certificates()) outcome.uncertified = record->uncertified;
  return outcome;
}

}  // namespace batchsim
