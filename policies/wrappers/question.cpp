#include "wrappers/question.hpp"

#include <cmath>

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
