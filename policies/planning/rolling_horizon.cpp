#include "planning/rolling_horizon.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace batchsim::policies {
namespace {

/// With more points in sight than this, a plan is kept while a third of the window passes. So each
/// point is planned about three times, however many the window holds.
constexpr std::size_t few_visible = 8;

/// Adds a point to the tail. The pending orders' delay so far is not added.
void leave_behind(Release point, Time edge, Tail& tail) {
  tail.orders += static_cast<double>(point.count);
  tail.delay += static_cast<double>(point.count) * to_double(edge - point.time);
}

}  // namespace

RollingHorizon::RollingHorizon(const Setup& setup)
    : break_even_(to_double(setup.break_even)),
      fair_share_((setup.delivery_cost() + Cost(3)) / 4),
      charge_(setup),
      plan_(setup.delivery_cost()) {}

Decision RollingHorizon::decide(const View& view) {
  while (!stops_.empty() && stops_.back() <= view.delivered) stops_.pop_back();
  return view.now < keep_until_ || may_as_well_wait(view) ? follow(view) : plan(view);
}

std::size_t RollingHorizon::idle_within(Cost most, const View& view) const {
  if (stops_.empty()) return 0;
  return PlannedWait{view.known[stops_.back() - 1].time, keep_until_, fair_share_}.idle_until(view,
                                                                                              most);
}

bool RollingHorizon::may_as_well_wait(const View& view) const {
  if (stops_.empty() || view.released >= stops_.back()) return false;
  return needs_no_thought(view, view.visible().front().time, fair_share_);
}

Decision RollingHorizon::follow(const View& view) {
  if (stops_.empty()) return Decision::wait_until(keep_until_, "the best plan leaves everything");
  return view.released < stops_.back() ? Decision::wait("the best plan delivers later")
                                       : Decision::deliver("the best plan delivers now");
}

Decision RollingHorizon::plan(const View& view) {
  charge_.observe(view);
  plan_.make(view);

  // Only numbers are chosen in this loop, so that it needs no branch.
  double least = std::numeric_limits<double>::infinity();
  const double paid = to_double(view.pending_delay);
  std::size_t best = 0;
  Tail tail;
  for (std::size_t prefix = plan_.size(); prefix > 0; --prefix) {
    const double cost = cost_of(prefix, paid, tail);
    best = cost < least ? prefix : best;
    least = std::min(least, cost);
    leave_behind(plan_.last_point(prefix), view.known_until, tail);
  }
  tail.delay += paid;
  if (tail.delay + charge_(tail) < least) best = 0;

  plan_.list_stops(best, stops_);
  const bool large = view.visible().size() > few_visible;
  keep_until_ = large ? view.now + (view.known_until - view.now) / 3 + Time(1) : view.now;
  if (!large && stops_.empty()) keep_until_ = alarm(view, tail);
  const Decision decision = follow(view);
  if (!large) keep_until_ = view.now;
  return decision;
}

/// What it costs to deliver a prefix and to leave `tail` behind, on top of the delay `paid`.
double RollingHorizon::cost_of(std::size_t prefix, double paid, const Tail& tail) const {
  return paid + plan_.real_cost(prefix) + tail.delay + charge_(tail);
}

/// When leaving everything stops beating a delivery at that moment, if no new point appears.
Time RollingHorizon::alarm(const View& view, const Tail& everything) const {
  double least = std::numeric_limits<double>::infinity();
  const double paid = to_double(view.pending_delay);
  double orders_left = 0;
  Tail tail;
  for (std::size_t prefix = plan_.size(); prefix > 0; --prefix) {
    const double cost = cost_of(prefix, paid, tail);
    if (plan_.first_batch(prefix) == 1 && cost < least) {
      least = cost;
      orders_left = tail.orders;
    }
    leave_behind(plan_.last_point(prefix), view.known_until, tail);
  }
  const double factor = 1 + charge_.weight();
  const double growth = static_cast<double>(view.pending_orders) + factor * orders_left;
  const double lead = least - charge_.fixed() - factor * everything.delay;
  const double ticks = std::ceil(lead / (factor * everything.orders - growth));
  const double longest = 2 * break_even_;
  return view.known_until - view.lead + Time(std::llround(std::clamp(ticks, 1.0, longest)));
}

}  // namespace batchsim::policies
