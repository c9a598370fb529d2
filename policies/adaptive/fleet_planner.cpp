#include "adaptive/fleet_planner.hpp"

#include <cmath>

#include "adaptive/fleet_outlook.hpp"
#include "model/rate_card.hpp"
#include "offline/fleet/sweep.hpp"

namespace batchsim::policies {
namespace {

Cost as_cost(double ticks) {
  return Cost(static_cast<std::int64_t>(std::clamp(ticks, -9e18, 9e18)));
}

class FleetPlanner final : public RoutePolicy {
 public:
  explicit FleetPlanner(const Setup& setup) : outlook_(setup) {}

  RouteDecision decide_trip(const RouteView& view) override {
    if (!has_a_vehicle(view)) return RouteDecision::wait(no_vehicle);
    outlook_.update(view);
    const fleet::Problem problem = window_of(view);
    if (problem.lanes.empty()) return RouteDecision::wait("every lane is booked");
    std::vector<double> prices;
    fleet::Relaxation guide(problem, priced_instants(view, problem, prices));
    guide.solve(prices);
    const std::vector<fleet::Trip> trips = fleet::sweep(guide, {plans_kept}).trips;
    if (!trips.empty() && trips[0].time == view.now)
      return RouteDecision::serve({lanes_[trips[0].lane]}, "the best plan sends this lane now");
    Time alarm = trips.empty() ? never : trips[0].time;
    std::vector<std::size_t> overdue;
    for (const std::size_t lane : view.pending) {
      alarm = std::min(alarm, next_look(view, lane));
      if (view.fleet[lane].booked) continue;
      const Time time = end_of_hope(view, lane);
      if (time > view.now) {
        alarm = std::min(alarm, time);
      } else {
        overdue.push_back(lane);
      }
    }
    return overdue.empty() ? RouteDecision::wait_until(alarm, "the best plan waits")
                           : RouteDecision::serve({fullest(overdue, view)},
                                                  "the expected orders have not come");
  }

 private:
  static constexpr std::size_t plans_kept = 12;
  static constexpr std::size_t most_orders_ahead = 128;

  /// A plan that expects another order at any moment could otherwise put a lane off for ever.
  Time end_of_hope(const RouteView& view, std::size_t lane) const {
    const FleetLane& terms = view.fleet[lane];
    const double vehicle = view.vehicles > 0 && view.free_vehicles() == 0
                               ? to_double(terms.premium.value_or(Cost{}))
                               : outlook_.price_between(view.now, view.now + terms.round_trip);
    const Time end = after_a_delay_of(3 * (to_double(flat_price(view, lane)) + vehicle),
                                      latest_release(view, lane), view.lanes[lane].pending_orders);
    return OpeningHours(terms.rules).next(std::max(end, view.now));
  }

  /// A short window is made up to one round trip with expected orders, since a vehicle that leaves
  /// now is missed for that long.
  fleet::Problem window_of(const RouteView& view) {
    const std::span<const RouteOrder> ahead = view.visible();
    const Time edge =
        ahead.size() > most_orders_ahead ? ahead[most_orders_ahead].release : view.known_until;
    Time end = edge;
    for (const FleetLane& terms : view.fleet) end = std::max(end, view.now + terms.round_trip);
    expected_.resize(view.lanes.size());
    fleet::Problem problem{{},
                           static_cast<std::size_t>(std::max<Count>(1, view.vehicles)),
                           {view.returns.begin(), view.returns.end()},
                           end};
    lanes_.clear();
    for (std::size_t lane = 0; lane < view.lanes.size(); ++lane) {
      const FleetLane& terms = view.fleet[lane];
      const auto up_to_the_end = [&](auto all, auto time_of) {
        return all.first(static_cast<std::size_t>(std::ranges::upper_bound(all, edge, {}, time_of) -
                                                  all.begin()));
      };
      Queue queue{up_to_the_end(terms.points, &Release::time),
                  up_to_the_end(terms.lots, &Lot::release), terms.rules,
                  static_cast<const RateCard*>(terms.tariff), terms.fines};
      if (end > edge) add_expected_orders(view, lane, edge, end, queue);
      if (queue.size() == 0 || (terms.booked && view.vehicles == 0)) continue;
      lanes_.push_back(lane);
      problem.lanes.emplace_back(queue,
                                 fleet::LaneTerms{flat_price(view, lane), terms.round_trip,
                                                  terms.premium, terms.finer, view.worth},
                                 view.now);
      problem.leftovers.push_back(leftovers_of(view, lane, problem.lanes.back(), end));
    }
    return problem;
  }

  /// Adds to the queue, at a few times, the orders that the lane's past leads one to expect.
  void add_expected_orders(const RouteView& view, std::size_t lane, Time from, Time to,
                           Queue& queue) {
    constexpr Count times = 16;
    const FleetLane& terms = view.fleet[lane];
    const double unit =
        static_cast<double>(terms.finer * terms.rules.weight_unit) / outlook_.level(view, lane);
    if (terms.tariff != nullptr ||
        outlook_.weight_between(lane, from, to) < (queue.size() > 0 ? 0.5 : 2) * unit)
      return;
    auto& [points, lots] = expected_[lane];
    points.assign(queue.points.begin(), queue.points.end());
    lots.assign(queue.lots.begin(), queue.lots.end());
    const bool in_lots = !lots.empty() || terms.rules.loads || terms.rules.due_dates;
    OpeningHours hours(terms.rules);
    Load load = 0;
    Count orders = 0;
    for (const Lot& lot : lots)
      std::tie(load, orders) = std::pair(load + lot.load, orders + lot.count);
    const Time step = (to - from) / times;
    for (Count i = 1, so_far = 0; i <= times && step > Time{}; ++i) {
      const Time time = from + Time(i * step.ticks());
      const Count more =
          std::llround(outlook_.weight_between(lane, from, time + step / 2) / unit) - so_far;
      if (more <= 0) continue;
      so_far += more;
      points.push_back({time, more});
      const Load its = more * (orders > 0 ? load / orders : terms.rules.load_unit);
      if (!in_lots) continue;
      lots.push_back({time, more, never, never,
                      terms.rules.loads ? std::min(its, terms.rules.capacity) : more});
      set_deadlines(lots.back(), terms.rules, terms.fines != nullptr, hours);
    }
    queue.points = points;
    queue.lots = lots;
  }

  /// Orders that fall due just after the edge can be looked at again then. But once one is left to
  /// be late, so are all that fall due before the lane is likely to leave.
  std::vector<Cost> leftovers_of(const RouteView& view, std::size_t lane,
                                 const fleet::PricedQueue& queue, Time end) const {
    const FleetLane& terms = view.fleet[lane];
    const auto unit = static_cast<double>(terms.finer * terms.rules.weight_unit);
    const Time opens = OpeningHours(terms.rules).next(end + Time(1));
    const std::size_t size = queue.size();
    std::vector<Cost> costs(size + 1);
    for (std::size_t place = 0; place < size; ++place) {
      const Count overdue = queue.late(place, size, view.now).orders;
      auto weight = static_cast<double>(queue.weight(place, size));
      if (terms.fines != nullptr)
        weight += terms.fines->rate * view.worth * unit * static_cast<double>(overdue);
      const double staying = outlook_.cost_of_staying(lane, end, weight);
      costs[place] = queue.waiting(place, size, end) + as_cost(staying);
      if (queue.late(place, size, opens).orders > overdue) {
        const double wait = (outlook_.cost_of_staying(lane, end, weight + unit) - staying) / unit;
        const Time leaves = std::max(opens, end + Time(std::llround(wait)));
        costs[place] += queue.fines(place, size, leaves) - queue.fines(place, size, end) -
                        as_cost((weight - static_cast<double>(queue.weight(place, size))) *
                                to_double(leaves - end));
      }
      if (queue.has_card()) costs[place] += queue.price(place, size) - queue.terms().flat;
    }
    return costs;
  }

  std::vector<Time> priced_instants(const RouteView& view, const fleet::Problem& problem,
                                    std::vector<double>& prices) const {
    constexpr Count most = 48;
    Time longest;
    for (const fleet::PricedQueue& lane : problem.lanes)
      longest = std::max(longest, lane.terms().round_trip);
    const Time step = (problem.end - view.now + longest) / most;
    std::vector<Time> instants;
    for (Time time = view.now; step > Time{} && longest > Time{} && std::ssize(instants) < most;
         time += step) {
      instants.push_back(time + step);
      prices.push_back(outlook_.price_between(time, time + step));
    }
    return instants;
  }

  /// The next slot, or the last chance to keep a promise if that comes first.
  Time next_look(const RouteView& view, std::size_t lane) const {
    return std::min(OpeningHours(view.fleet[lane].rules).next(view.now + outlook_.slot()),
                    next_last_chance(view, lane, view.now + Time(1)));
  }

  FleetOutlook outlook_;
  std::vector<std::pair<std::vector<Release>, std::vector<Lot>>>
      expected_;                    // What queues refer to.
  std::vector<std::size_t> lanes_;  // The view's number for each lane of the latest problem.
};

}  // namespace

std::unique_ptr<RoutePolicy> make_fleet_planner(const Setup& setup) {
  return std::make_unique<FleetPlanner>(setup);
}

}  // namespace batchsim::policies
