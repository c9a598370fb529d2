#include "planning/tail_chooser.hpp"

#include <cmath>

#include "base/flatten.hpp"

namespace batchsim::policies {
namespace {

/// Adds a point to the tail. The pending orders' delay so far is not added.
void leave_behind(Release point, Time edge, Holding& tail) {
  tail.orders += static_cast<double>(point.count);
  tail.delay += static_cast<double>(point.count) * to_double(edge - point.time);
}

}  // namespace

[[BATCHSIM_FLATTEN]] bool TailChooser::plan(const View& view, Stops& stops) {
  charge_.observe(view.known);
  plan_.make(view);
  // Only numbers are chosen in this loop, so that it needs no branch.
  double least = HUGE_VAL;
  const double paid = to_double(view.pending_delay);
  std::size_t best = 0;
  Holding tail;
  for (std::size_t prefix = plan_.size(); prefix > 0; --prefix) {
    const double cost = cost_of(prefix, paid, tail);
    best = cost < least ? prefix : best;
    least = std::min(least, cost);
    leave_behind(plan_.last_point(prefix), view.known_until, tail);
  }
  tail.delay += paid;
  plan_.list_stops(tail.delay + charge_(tail) < least ? 0 : best, stops);
  return true;
}

/// When leaving everything stops beating a delivery at that moment, if no new point appears.
[[gnu::noinline]] Time TailChooser::alarm(const View& view, Time kept_until) const {
  if (kept_until > view.now) return kept_until;
  double least = HUGE_VAL;
  const double paid = to_double(view.pending_delay);
  double orders_left = 0;
  Holding tail;
  for (std::size_t prefix = plan_.size(); prefix > 0; --prefix) {
    if (const double cost = cost_of(prefix, paid, tail);
        plan_.first_batch(prefix) == 1 && cost < least) {
      least = cost;
      orders_left = tail.orders;
    }
    leave_behind(plan_.last_point(prefix), view.known_until, tail);
  }
  const double factor = 1 + charge_.weight();
  const double growth = static_cast<double>(view.pending_orders) + factor * orders_left;
  const double lead = least - charge_.fixed() - factor * (tail.delay + paid);
  const double ticks = std::ceil(lead / (factor * tail.orders - growth));
  return view.known_until - view.lead + Time(std::llround(std::clamp(ticks, 1.0, 2 * break_even_)));
}

}  // namespace batchsim::policies
