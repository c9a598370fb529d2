#include "planning/rolling_horizon.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace batchsim::policies {
namespace {

/// With more points in sight than this, a plan is kept while a third of the window passes. So each
/// point is planned about three times, however many the window holds.
constexpr std::size_t few_visible = 8;

}  // namespace

RollingHorizon::RollingHorizon(const Setup& setup)
    : break_even_(to_double(setup.break_even)), charge_(setup), plan_(setup.delivery_cost()) {}

Decision RollingHorizon::decide(const View& view) {
  while (!stops_.empty() && stops_.back() <= view.delivered) stops_.pop_back();
  return view.now < keep_until_ || may_as_well_wait(view) ? follow(view) : plan(view);
}

/// A delivery that is planned for a later release is reconsidered then, and before that only at a
/// release where waiting for the next one costs a fair share of a delivery.
bool RollingHorizon::may_as_well_wait(const View& view) const {
  if (stops_.empty() || view.released >= stops_.back()) return false;
  const Time gap = view.visible().front().time - view.now;
  return view.now > view.latest().time || to_double(view.pending_orders * gap) < break_even_ / 4;
}

Decision RollingHorizon::follow(const View& view) {
  if (stops_.empty()) return Decision::wait_until(keep_until_, "the best plan leaves everything");
  return view.released < stops_.back() ? Decision::wait("the best plan delivers later")
                                       : Decision::deliver("the best plan delivers now");
}

Decision RollingHorizon::plan(const View& view) {
  plan_.make(view);
  charge_.observe(view);
  const std::span<const Release> visible = view.visible();
  const double accrued = to_double(view.pending_delay);

  Choice best{0, std::numeric_limits<double>::infinity(), {}};
  Choice best_now = best;
  Tail tail;
  for (std::size_t prefix = plan_.size(); prefix > 0; --prefix) {
    const Choice choice{prefix,
                        accrued + to_double(plan_.cost(prefix)) + tail.delay + charge_(tail), tail};
    if (choice.cost < best.cost) best = choice;
    if (choice.cost < best_now.cost && plan_.first_batch(prefix) == 1) best_now = choice;
    const Release point = prefix > 1 ? visible[prefix - 2] : Release{view.now, view.pending_orders};
    tail.orders += static_cast<double>(point.count);
    tail.delay += static_cast<double>(point.count) * to_double(view.known_until - point.time);
  }
  tail.delay += accrued;
  const Choice leave{0, tail.delay + charge_(tail), tail};
  if (leave.cost < best.cost) best = leave;

  plan_.list_stops(best.prefix, stops_);
  const bool large = visible.size() > few_visible;
  keep_until_ = large ? view.now + (view.known_until - view.now) / 3 + Time(1) : view.now;
  if (!large && stops_.empty()) keep_until_ = alarm(view, leave, best_now);
  const Decision decision = follow(view);
  if (!large) keep_until_ = view.now;
  return decision;
}

/// When leaving everything stops beating a delivery at that moment, if no new point appears.
Time RollingHorizon::alarm(const View& view, const Choice& leave, const Choice& deliver) const {
  const double factor = 1 + charge_.weight();
  const double growth = static_cast<double>(view.pending_orders) + factor * deliver.tail.orders;
  const double lead = deliver.cost - charge_.fixed() - factor * leave.tail.delay;
  const double ticks = std::ceil(lead / (factor * leave.tail.orders - growth));
  const double longest = 2 * break_even_;
  return view.known_until - view.lead + Time(std::llround(std::clamp(ticks, 1.0, longest)));
}

}  // namespace batchsim::policies
