#include "wrappers/question.hpp"

#include <cmath>
#include <queue>

namespace batchsim::policies {
namespace {

/// About what pending orders with this delay add to the future cost, if a delivery costs `price`.
/// It is exact for a steady stream.
double still_to_pay(double delay, double price) {
  const double gathered = delay < price ? std::sqrt(delay / price) : 1;
  return price * gathered * (2 - gathered);
}

double likely_cost_of(const View& view, const Setup& setup, Time time) {
  const double price = to_double(setup.break_even);
  const Cost delay = view.delay_at(time);
  const double cost =
      to_double(view.paid + view.past_delay + delay) + still_to_pay(to_double(delay), price);
  if (setup.tariff == nullptr || view.pending_orders == 0) return cost;
  const auto end = std::ranges::upper_bound(view.open_lots, time, {}, &Lot::release);
  return cost + to_double(setup.tariff->fare({view.open_lots.begin(), end})) - price;
}

/// The delay that pending orders have yet to run up, if their lanes take the fleet's vehicles in
/// turn, the fullest first.
double wait_for_vehicles(const RouteView& view, Time time) {
  if (view.vehicles == 0 || view.fleet[0].premium ||
      view.free_vehicles() >= std::ssize(view.pending))
    return 0;
  std::vector<std::pair<Count, Time>> lanes;  // The weight, and the round trip.
  lanes.reserve(view.pending.size());
  for (const std::size_t lane : view.pending)
    lanes.emplace_back(view.lanes[lane].pending_orders, view.fleet[lane].round_trip);
  std::ranges::sort(lanes, std::greater());
  std::priority_queue<double, std::vector<double>, std::greater<>> free_in;
  for (Count i = 0; i < view.free_vehicles(); ++i) free_in.push(0);
  for (const Time back : view.returns) free_in.push(std::max(0.0, to_double(back - time)));
  double delay = 0;
  for (const auto& [weight, round_trip] : lanes) {
    const double wait = free_in.top();
    free_in.pop();
    free_in.push(wait + to_double(round_trip));
    delay += wait * static_cast<double>(weight);
  }
  return delay;
}

double likely_cost_of(const RouteView& view, const Setup& setup, Time time) {
  const bool has_to_wait = view.vehicles > 0 && view.free_vehicles() == 0 && !view.fleet[0].premium;
  const Time leaves = has_to_wait ? std::max(time, view.returns.front()) : time;
  Cost delay;
  Cost stops;
  double to_pay = 0;
  for (const std::size_t number : view.pending) {
    const RouteLane& lane = view.lanes[number];
    delay += lane.delay_at(leaves);
    stops += lane.stop;
    if (const FleetLane& terms = view.fleet[number]; terms.service.waits_end_on_return)
      delay += lane.pending_orders * terms.round_trip;
    if (!setup.shares_trips)
      to_pay += still_to_pay(to_double(lane.delay_at(leaves)), to_double(lane.stop));
  }
  if (setup.shares_trips) to_pay = still_to_pay(to_double(delay), to_double(view.trip + stops));
  // On a route, the lanes all wait for the same vehicle.
  if (!setup.shares_trips) to_pay += wait_for_vehicles(view, leaves);
  return to_double(view.spent + delay) + to_pay;
}

}  // namespace

double Question::likely_cost(const Setup& setup, Time time) const {
  return dock != nullptr ? likely_cost_of(*dock, setup, time) : likely_cost_of(*lane, setup, time);
}

/// Where departures are well timed, about half of the cost is theirs and half is delay.
double Question::usual_price(const Setup& setup) const {
  const Cost paid = dock == nullptr
                        ? lane->paid + setup.delivery_cost()
                        : dock->spent / 2 + dock->trip + dock->lanes[dock->known[0].lane].stop;
  return to_double(paid) / static_cast<double>(departures() + 1);
}

}  // namespace batchsim::policies
