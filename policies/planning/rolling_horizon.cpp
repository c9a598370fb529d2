#include "planning/rolling_horizon.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <limits>

namespace batchsim::policies {
namespace {

double tune(const char* n, double d) {
  const char* v = std::getenv(n);
  return v ? std::atof(v) : d;
}
/// The rate of orders is taken from this many points.
const std::size_t recent_points = tune("M", 24);
const double K0 = tune("K0", 1), K1 = tune("K1", 0.5), QS = tune("QS", 1);
/// With more points in sight than this, a plan is kept while a third of the window passes. So each
/// point is planned about three times, however many the window holds.
const std::size_t small_window = tune("SW", 8);

}  // namespace

RollingHorizon::RollingHorizon(const Setup& setup)
    : break_even_(to_double(setup.break_even)),
      weight_(K0 - std::min(K1, std::sqrt(to_double(setup.lookahead) / break_even_))),
      plan_(setup.delivery_cost()) {}

Decision RollingHorizon::decide(const View& view) {
  // Between releases, a planned delivery at a later one is not worth reconsidering.
  const bool between_releases = view.now > view.latest().time && !stops_.empty();
  while (!stops_.empty() && stops_.back() <= view.delivered) stops_.pop_back();
  return view.now < keep_until_ || (between_releases && !stops_.empty()) ? follow(view)
                                                                         : plan(view);
}

Decision RollingHorizon::follow(const View& view) {
  if (stops_.empty()) return Decision::wait_until(keep_until_, "the best plan leaves everything");
  return view.released < stops_.back() ? Decision::wait("the best plan delivers later")
                                       : Decision::deliver("the best plan delivers now");
}

Decision RollingHorizon::plan(const View& view) {
  plan_.make(view);
  estimate_load(view);
  const std::span<const Release> visible = view.visible();
  const double accrued = to_double(view.pending_delay);

  Choice best{0, std::numeric_limits<double>::infinity(), {}};
  Choice best_now = best;
  Tail tail;
  for (std::size_t prefix = plan_.size(); prefix > 0; --prefix) {
    const Choice choice{prefix, accrued + to_double(plan_.cost(prefix)) + tail.delay + charge(tail),
                        tail};
    if (choice.cost < best.cost) best = choice;
    if (choice.cost < best_now.cost && plan_.first_batch(prefix) == 1) best_now = choice;
    const Release point = prefix > 1 ? visible[prefix - 2] : Release{view.now, view.pending_orders};
    tail.orders += static_cast<double>(point.count);
    tail.delay += static_cast<double>(point.count) * to_double(view.known_until - point.time);
  }
  tail.delay += accrued;
  const Choice leave{0, tail.delay + charge(tail), tail};
  if (leave.cost < best.cost) best = leave;

  plan_.list_stops(best.prefix, stops_);
  const bool large = visible.size() > small_window;
  keep_until_ = large ? view.now + (view.known_until - view.now) / 3 + Time(1) : view.now;
  if (!large && stops_.empty()) keep_until_ = alarm(view, leave, best_now);
  const Decision decision = follow(view);
  if (!large) keep_until_ = view.now;
  return decision;
}

/// At a steady rate L the best load is Q = sqrt(2LD).
void RollingHorizon::estimate_load(const View& view) {
  for (; recent_end_ < view.known.size(); ++recent_end_) {
    recent_orders_ += view.known[recent_end_].count;
  }
  for (; recent_begin_ + recent_points < recent_end_; ++recent_begin_) {
    recent_orders_ -= view.known[recent_begin_].count;
  }
  const Release& first = view.known[recent_begin_];
  const auto orders = static_cast<double>(recent_orders_ - first.count);
  const double span = to_double(view.known_until - first.time);
  per_load_ = orders > 0 ? QS * std::sqrt(span / (2 * orders * break_even_)) : 0;
}

/// At a steady rate, starting a load of Q with W orders on hand adds D(1 - (1 - W/Q)^2) to the
/// cost of all that follows.
double RollingHorizon::share_of_delivery(const Tail& tail) const {
  const double room = std::max(0.0, 1 - tail.orders * per_load_);
  return break_even_ * (1 - room * room);
}

/// The second term makes sure that a tail is delivered even if no other order ever comes.
double RollingHorizon::charge(const Tail& tail) const {
  return std::max(share_of_delivery(tail), weight_ * tail.delay);
}

/// When leaving everything stops beating a delivery at that moment, if no new point appears.
Time RollingHorizon::alarm(const View& view, const Choice& leave, const Choice& deliver) const {
  const double growth =
      static_cast<double>(view.pending_orders) + (1 + weight_) * deliver.tail.orders;
  const double lead = deliver.cost - (1 + weight_) * leave.tail.delay;
  const double ticks = std::ceil(lead / ((1 + weight_) * leave.tail.orders - growth));
  const double longest = 2 * break_even_;
  return view.known_until - view.lead + Time(std::llround(std::clamp(ticks, 1.0, longest)));
}

}  // namespace batchsim::policies
