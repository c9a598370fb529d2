#include "wrappers/deadline_account.hpp"

#include <cmath>

namespace batchsim::policies {

void DeadlineAccount::start_batch(const View& view) {
  constexpr Count ample = 4;  // Deliveries. Few batches need more.
  slack_.start_batch(view);
  if (slack_.least() < ample * delivery_cost_) slack_.exact(view);
  holds_ = false;
  known_at_refusal_ = 0;
}

Decision DeadlineAccount::fall_back(const View& view) {
  const DeadlineRule::Room room = rule_.room(view, cost_if_delivered(view));
  if (holds_ || room.size >= -DeadlineRule::tolerance)
    return Decision::deliver("the best plan delivers, and the slack pays for it");
  known_at_refusal_ = view.known.size();
  const Decision own = rule_.decide(view);
  if (own.delivers()) return own;
  const double gain = room.growth - static_cast<double>(view.pending_orders);
  const double ticks = gain > 0 ? std::ceil(-room.size / gain) : HUGE_VAL;
  const Time safe =
      ticks < to_double(delivery_cost_) ? view.now + Time(std::llround(ticks)) : never;
  return Decision::wait_until(std::min(own.alarm(), safe),
                              "the slack does not yet pay for a delivery");
}

Decision DeadlineAccount::limit_wait(const Decision& advice, const View& view) {
  // Each wait may use up all that is spare, so waiting for the last of it would take many alarms.
  const Cost least = delivery_cost_ / 16;
  const Cost spare = ratio_.times(rule_.bound(view)) - cost_if_delivered(view);
  const Time last_safe = view.when_delay_reaches(view.pending_delay + spare + Cost(1)) - Time(1);
  if (spare >= least && last_safe > view.now) {
    holds_ = true;
    return Decision::wait_until(std::min(advice.alarm(), last_safe), advice.reason());
  }
  if (holds_) return Decision::deliver("the slack is used up");
  const Decision own = rule_.decide(view);
  return own.delivers() || own.alarm() < advice.alarm() ? own : advice;
}

}  // namespace batchsim::policies
