#include "proved/deadline_rule.hpp"

namespace batchsim::policies {
namespace {

/// The window, or that share of D if it is less.
ExactTime reach_of(Time window, Time break_even, Count above, Count below) {
  if (below * window < above * break_even) return {window};
  return {Time(break_even.ticks() * above / below), break_even.ticks() * above % below, below};
}

ProofConstants constants_of(Proof proof, Time break_even, Time window) {
  if (proof == Proof::reserve || 2 * window < 1 * break_even) {
    const double share = std::min(0.5, to_double(window) / to_double(break_even));
    return {reach_of(window, break_even, 1, 2), 2 - share, 1 - share, share};
  }
  const Ratio ratio = ratio_of(proof, break_even, window);
  const double excess = static_cast<double>(ratio.excess) / static_cast<double>(ratio.base);
  return {10 * window >= 9 * break_even ? reach_of(window, break_even, 9, 10)
                                        : reach_of(window, break_even, 2, 3),
          1 + excess, excess, excess, true};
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
  worths_.look(view, view.now + (reads_all_ ? view.lead : constants_.reach.rounded_up()));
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
  const ExactTime edge = view.now + constants_.reach;
  const ExactTime next_edge = Time(1) + edge;
  const bool starts = !started_;
  if (starts) {
    const Group& head = deadlines.around(left_.points, at_left_.own)[1];
    const Time first = std::max(head.tight, head.last_tick_before(constants_.reach));
    if (first > view.now) {
      if (std::is_lt(head.compared_with(next_edge))) first_candidate_ = first;
      return Decision::wait_until(with_alarm_for_points(first, view),
                                  "the oldest order's deadline is not near");
    }
    started_ = true;
    worth_of_left_ = worths_.of(left_, next_edge, constants_, view, at_left_);
    // The first candidate may lie within this tick, and then a release at the tick is too early.
    const std::optional<Decision> plan =
        weigh(view, std::is_gt(head.compared_with(edge)) ? head.deadline() : edge);
    if (plan) return *plan;
  } else if (view.now == view.latest().time || (resumes_ && weighed_ < view.released)) {
    if (const std::optional<Decision> plan = weigh(view, edge)) return *plan;
  }
  Time next_candidate = never;  // That is no release.
  for (std::size_t points =
           constants_.relays
               ? std::max(left_.points, deadlines.last_before(edge, at_reach_).end.points)
               : deadlines.points();
       points < deadlines.points() && next_candidate == never;) {
    const Group& group = deadlines.around(points, at_reach_)[1];
    points = group.end.points;
    if (std::is_gteq(group.compared_with(next_edge))) {
      next_candidate = group.last_tick_before(constants_.reach);
    } else if (const std::optional<Decision> plan = weigh(view, group.deadline())) {
      return *plan;
    }
  }
  return Decision::wait_until(
      constants_.relays ? with_alarm_for_points(next_candidate, view) : never,
      "no plan is paid for yet");
}

/// Weighs the candidate whose window ends at `edge`. It tries one delivery, and then a second one
/// at each tight time ahead whose deadline is in that window.
std::optional<Decision> DeadlineRule::weigh(const View& view, ExactTime edge) {
  weighed_ = after_points_ = view.released;
  second_ = never;
  const ExactTime horizon = horizon_for(view, edge);
  const double after_now = to_double(edge.whole - view.now - constants_.reach.whole) + edge.rest() -
                           constants_.reach.rest();
  const auto is_paid_for = [&](Cost cost, const Prefix& gone, Worths::Cursors& at) {
    Worth worth = worths_.of(gone, horizon, constants_, view, at);
    worth.rest -= after_now * static_cast<double>(view.pending_orders);
    return pays_for(cost + view.pending_delay, worth);
  };
  if (is_paid_for(1 * break_even_, released_, at_released_))
    return Decision::deliver("the margin pays for the batch");
  Worths::Cursors at = at_released_;
  for (std::size_t points = view.released;
       constants_.relays && points < worths_.deadlines().points();) {
    const Group& group = worths_.deadlines().around(points, at.own)[1];
    if (std::is_gt(group.compared_with(edge))) break;
    if (is_paid_for(2 * break_even_ + group.end.delay_after(released_, group.tight), group.end,
                    at)) {
      second_ = group.tight;
      return Decision::deliver("the margin pays for this batch and the next");
    }
    points = group.end.points;
  }
  return std::nullopt;
}

/// A point that is visible, but beyond what it reads, may bring a deadline forward.
Time DeadlineRule::with_alarm_for_points(Time alarm, const View& view) const {
  const std::size_t unused = worths_.deadlines().points();
  return unused < view.known.size()
             ? std::min(alarm, view.known[unused].time - constants_.reach.rounded_up())
             : alarm;
}

bool DeadlineRule::pays_for(Cost cost, const Worth& worth) const {
  return constants_.ratio * to_double(worth.bound - worth_of_left_.bound) + worth.rest -
             worth_of_left_.rest - to_double(cost) >=
         -tolerance;
}

DeadlineRule::Room DeadlineRule::room(const View& view, Cost cost) {
  look(view);
  const Worth worth = worths_.of(released_, horizon_for(view, view.now + constants_.reach),
                                 constants_, view, at_released_);
  return {constants_.ratio * to_double(worth.bound) + worth.rest - to_double(cost), worth.growth};
}

Cost DeadlineRule::bound(const View& view) {
  look(view);
  return worths_.deadlines().last_expired(view.now, at_now_).bound(released_, view.now);
}

}  // namespace batchsim::policies
