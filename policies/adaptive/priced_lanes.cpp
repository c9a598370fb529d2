#include "adaptive/priced_lanes.hpp"

#include <cmath>
#include <numbers>

namespace batchsim::policies {

double PricedLanes::surcharge_for(const RouteView& view, std::size_t lane) const {
  const FleetLane& terms = view.fleet[lane];
  const double hiring = terms.premium ? to_double(*terms.premium) : HUGE_VAL;
  return view.free_vehicles() == 0
             ? hiring
             : std::min(hiring, cost_for_a_tick_ * to_double(terms.round_trip));
}

/// The price falls as vehicles come nearer and as a burst dies down, so it is looked at again
/// once the fullest lane's delay has grown by a fair part of it.
Time PricedLanes::begin(const RouteView& view) {
  seats_.resize(view.lanes.size());
  if (view.free_vehicles() == 0) return never;
  cost_for_a_tick_ = caution_ * knowledge_->scarcity.cost_for_a_tick(view);
  double wait = HUGE_VAL;
  for (const std::size_t number : view.pending) {
    const RouteLane& lane = view.lanes[number];
    const double surcharge = surcharge_for(view, number);
    if (surcharge < 0.4 * to_double(lane.stop)) continue;
    const auto weight = static_cast<double>(lane.pending_orders);
    wait = std::min(
        {wait, (to_double(lane.stop) + surcharge) / weight,
         std::max(2 * to_double(view.fleet[number].round_trip), to_double(lane.stop) / weight)});
  }
  return wait == HUGE_VAL ? never : view.now + Time(std::llround(std::clamp(wait / 16, 1.0, 1e16)));
}

Decision PricedLanes::ask(const RouteView& view, std::size_t lane, bool has_news) {
  Seat& seat = seats_[lane];
  seat.has_news = seat.has_news || has_news;
  if (!has_a_vehicle(view)) return Decision::wait("no vehicle is at the dock");
  const FleetLane& terms = view.fleet[lane];
  if (view.free_vehicles() == 0 &&
      view.lanes[lane].pending_orders * (view.returns.front() - view.now) < terms.premium &&
      view.lanes[lane].latest_departure >= view.returns.front())
    return Decision::wait("waiting for a vehicle costs less than hiring one");

  const double own_price = to_double(view.lanes[lane].stop);
  const double times =
      std::min(1 + surcharge_for(view, lane) / own_price, std::max(1.0, 1e16 / own_price));
  const int doublings = std::ilogb(times * std::numbers::sqrt2);
  // A lane that waits at some price also waits at a higher one.
  if (!seat.has_news && !seat.answer.delivers() && doublings >= seat.doublings &&
      seat.answer.alarm() > view.now)
    return seat.answer;
  std::unique_ptr<Policy>& planner = knowledge_->planners[{lane, doublings}];
  if (!planner) {
    Setup its = setup_for(view, lane);
    its.break_even = Time(its.break_even.ticks() << doublings);
    planner = knowledge_->make_planner(its);
  }
  planner->take_surprise(true);
  seat = {planner->decide(view.lane_view(lane)), doublings, false};
  return seat.answer;
}

}  // namespace batchsim::policies
