#include "proved/deadline_rule.hpp"

namespace batchsim::policies {
namespace {

ProofConstants constants_of(Proof proof, Time break_even, Time window) {
  if (proof == Proof::reserve || 2 * window < 1 * break_even) {
    const Time reach = std::min(window, break_even / 2);
    const double share = to_double(reach) / to_double(break_even);
    return {reach, 2 - share, 1 - share, share};
  }
  const Ratio ratio = ratio_of(proof, break_even, window);
  const double excess = static_cast<double>(ratio.excess) / static_cast<double>(ratio.base);
  const Time needed = 10 * window >= 9 * break_even ? time_to_accrue(9 * break_even, 10)
                                                    : time_to_accrue(2 * break_even, 3);
  return {std::min(window, needed), 1 + excess, excess, excess, true};
}

}  // namespace

Ratio ratio_of(Proof proof, Time break_even, Time window) {
  const Wide d = break_even.ticks();
  const Wide t = window.ticks();
  if (2 * t < d) return {d - t, d};
  if (proof == Proof::reserve) return {1, 2};
  if (3 * t < 2 * d) return {d, d + 2 * t};
  return 10 * t < 9 * d ? Ratio{3, 7} : Ratio{2, 5};
}

void DeadlineRule::look(const View& view) {
  if (view.lead != lead_) constants_ = constants_of(proof_, break_even_, lead_ = view.lead);
  worths_.look(view, view.now + (reads_all_ ? view.lead : constants_.reach));
  released_.extend(view.known, view.released);
  if (left_.points == view.delivered) return;
  left_.extend(view.known, view.delivered);
  first_candidate_ = Time{} - never;
  started_ = false;
}

/// The proof says nothing of a lane that another has dispatched, so there no margin may ever come.
Decision DeadlineRule::decide(const View& view) {
  const Decision proved = by_the_margin(view);
  if (!resumes_ || proved.delivers()) return proved;
  const Time overdue = view.when_delay_reaches(1 * break_even_);
  return overdue == view.now
             ? Decision::deliver("the orders that it took over are overdue")
             : Decision::wait_until(std::min(proved.alarm(), overdue), proved.reason());
}

Decision DeadlineRule::by_the_margin(const View& view) {
  look(view);
  if (second_ != never && view.delivered == after_points_) {
    return view.now >= second_ ? Decision::deliver("the second delivery of its plan")
                               : Decision::wait_until(second_, "its plan has a second delivery");
  }
  const Deadlines& deadlines = worths_.deadlines();
  bool is_candidate = view.now == view.latest().time || (resumes_ && weighed_ < view.released);
  if (!started_) {
    const Group& head = deadlines.around(left_.points, at_left_.own)[1];
    const Time first = std::max(head.tight, head.deadline_rounded_down() - constants_.reach);
    if (first > view.now) {
      if (head.expired_by(worths_.horizon())) first_candidate_ = first;
      return Decision::wait_until(with_alarm_for_points(first, view),
                                  "the oldest order's deadline is not near");
    }
    is_candidate = started_ = true;
    worth_of_left_ = worths_.of(left_, constants_, view, at_left_);
  }
  Time next_candidate = never;  // That is no release.
  if (constants_.relays) {
    const std::size_t reached =
        deadlines.last_before(view.now + constants_.reach + Time(1), at_reach_).end.points;
    is_candidate |= std::exchange(reached_, reached) != reached;
    if (reached < deadlines.points())
      next_candidate =
          deadlines.around(reached, at_reach_)[1].deadline_rounded_down() - constants_.reach;
    next_candidate = with_alarm_for_points(next_candidate, view);
  }
  if (!is_candidate)
    return Decision::wait_until(next_candidate, "the margin was negative at the last candidate");
  weighed_ = view.released;
  if (pays_for(1 * break_even_ + view.pending_delay,
               worths_.of(released_, constants_, view, at_released_)))
    return Decision::deliver("the margin pays for the batch");
  second_ = constants_.relays ? second_delivery(view) : never;
  after_points_ = view.released;
  return second_ != never ? Decision::deliver("the margin pays for this batch and the next")
                          : Decision::wait_until(next_candidate, "the margin is negative");
}

/// A point that is visible, but beyond what it reads, may bring a deadline forward.
Time DeadlineRule::with_alarm_for_points(Time alarm, const View& view) const {
  const std::size_t unused = worths_.deadlines().points();
  return unused < view.known.size() ? std::min(alarm, view.known[unused].time - constants_.reach)
                                    : alarm;
}

bool DeadlineRule::pays_for(Cost cost, const Worth& worth) const {
  return constants_.ratio * to_double(worth.bound - worth_of_left_.bound) + worth.rest -
             worth_of_left_.rest - to_double(cost) >=
         -tolerance;
}

/// The earliest tight time ahead for which a delivery now and one then are paid for.
Time DeadlineRule::second_delivery(const View& view) const {
  const Deadlines& deadlines = worths_.deadlines();
  Worths::Cursors at = at_released_;
  Deadlines::Cursor cursor = at_reach_;
  for (std::size_t points = view.released; points < reached_;) {
    const Group& group = deadlines.around(points, cursor)[1];
    const Cost cost =
        2 * break_even_ + view.pending_delay + group.end.delay_after(released_, group.tight);
    if (pays_for(cost, worths_.of(group.end, constants_, view, at))) return group.tight;
    points = group.end.points;
  }
  return never;
}

DeadlineRule::Room DeadlineRule::room(const View& view, Cost cost) {
  look(view);
  const Worth worth = worths_.of(released_, constants_, view, at_released_);
  return {constants_.ratio * to_double(worth.bound) + worth.rest - to_double(cost), worth.growth};
}

Cost DeadlineRule::bound(const View& view) {
  look(view);
  return worths_.deadlines().last_expired(view.now, at_now_).bound(released_, view.now);
}

}  // namespace batchsim::policies
