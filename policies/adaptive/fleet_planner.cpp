#include "adaptive/fleet_planner.hpp"

#include <cmath>

#include "adaptive/fleet_outlook.hpp"
#include "model/limits.hpp"
#include "model/rate_card.hpp"
#include "offline/fleet/sweep.hpp"

namespace batchsim::policies {
namespace {

Cost as_cost(double ticks) {
  return Cost(static_cast<std::int64_t>(std::clamp(ticks, -9e18, 9e18)));
}

/// The pending and visible orders of a lane.
Queue open_orders(const RouteView& view, std::size_t lane) {
  const View own = view.lane_view(lane);
  const FleetLane& terms = view.fleet[lane];
  return {own.known.subspan(own.delivered), own.open_lots, terms.rules,
          static_cast<const RateCard*>(terms.tariff), terms.fines};
}

/// The earliest time from `from` on at which a pending order has to leave to avoid a fine.
Time next_last_chance(const RouteView& view, std::size_t lane, Time from) {
  const FleetLane& terms = view.fleet[lane];
  if (terms.fines == nullptr) return never;
  const Queue open = open_orders(view, lane);
  OpeningHours hours(terms.rules);
  Time next = never;
  for (std::size_t lot = 0; lot < open.size() && open.release(lot) <= view.now; ++lot) {
    const Time due = open.lot(lot, hours).due;
    if (due != never && due >= from && hours.last(due) >= from)
      next = std::min(next, hours.last(due));
  }
  return next;
}

/// When so much weight will have waited for that delay, or as late as an alarm may be.
Time after_a_delay_of(double delay, Time from, Count weight) {
  const double room = to_double(limits::latest_alarm - from) / 2;
  return from +
         Time(std::llround(std::clamp(std::ceil(delay / static_cast<double>(weight)), 0.0, room)));
}

/// The lane with the most pending orders. A tie goes to the first by name.
std::size_t fullest(std::span<const std::size_t> lanes, const RouteView& view) {
  return std::ranges::min(lanes, {}, [&](std::size_t lane) {
    return std::pair(-view.lanes[lane].pending_orders, std::string_view(view.lanes[lane].name));
  });
}

class FleetPlanner final : public RoutePolicy {
 public:
  FleetPlanner(const Setup& setup, std::unique_ptr<RoutePolicy> stand_in)
      : outlook_(setup), stand_in_(std::move(stand_in)) {}

  RouteDecision decide_trip(const RouteView& view) override {
    const bool rests = work_ > work_for_an_order * static_cast<Count>(view.released + 64);
    if (std::exchange(rests_, rests) != rests) take_surprise(true);
    if (rests) return stand_in_->decide_trip(view);
    if (view.free_vehicles() == 0 && !view.fleet[0].premium)
      return RouteDecision::wait("no vehicle is at the dock");
    const auto news = static_cast<Count>(view.released + view.known.size());
    const std::pair fleet(view.departures, view.free_vehicles());
    if (fleet == kept_.fleet && news <= kept_.news && view.now < kept_.wait.alarm)
      return kept_.wait;
    RouteDecision decision = plan(view);
    Count pending = 0;
    for (const std::size_t lane : view.pending) pending += view.lanes[lane].real_pending_orders;
    kept_ = decision.lanes.empty() ? Kept{decision, fleet, news + pending / 6} : Kept{};
    return decision;
  }

  void take_surprise(bool rewritten) override {
    kept_ = {};
    stand_in_->take_surprise(rewritten);
  }

 private:
  /// A plan to wait stands until the fleet changes, or the new orders are a fair share of the
  /// pending ones.
  struct Kept {
    RouteDecision wait;
    std::pair<Count, Count> fleet = {-1, -1};  // The departures, and the free vehicles.
    Count news = 0;  // The most orders, released and known, for which the plan stands.
  };

  /// The work of a plan is its lanes times its trips. This limit keeps the time in proportion to
  /// the orders.
  static constexpr Count work_for_an_order = 256;
  static constexpr std::size_t plans_kept = 12;
  static constexpr std::size_t most_orders_ahead = 128;

  RouteDecision plan(const RouteView& view) {
    outlook_.update(view);
    const fleet::Problem problem = window_of(view);
    if (problem.lanes.empty()) return RouteDecision::wait("every lane is booked");
    std::vector<double> prices;
    fleet::Relaxation guide(problem, priced_instants(view, problem, prices));
    guide.solve(prices);
    const std::vector<fleet::Trip> trips = fleet::sweep(guide, {plans_kept}).trips;
    work_ += std::ssize(problem.lanes) * (1 + std::ssize(trips));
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

  /// A plan that expects another order at any moment could otherwise put a lane off for ever.
  Time end_of_hope(const RouteView& view, std::size_t lane) const {
    const FleetLane& terms = view.fleet[lane];
    const double vehicle = view.free_vehicles() == 0
                               ? to_double(terms.premium.value_or(Cost{}))
                               : outlook_.price_between(view.now, view.now + terms.round_trip);
    const Time end =
        after_a_delay_of(3 * (to_double(flat_price(view, lane)) + vehicle),
                         view.lane_view(lane).latest().time, view.lanes[lane].pending_orders);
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
                           static_cast<std::size_t>(view.vehicles),
                           {view.returns.begin(), view.returns.end()},
                           end};
    lanes_.clear();
    for (std::size_t lane = 0; lane < view.lanes.size(); ++lane) {
      const FleetLane& terms = view.fleet[lane];
      const auto up_to_the_end = [&](auto all, auto time_of) {
        return all.first(static_cast<std::size_t>(std::ranges::upper_bound(all, edge, {}, time_of) -
                                                  all.begin()));
      };
      Queue queue = open_orders(view, lane);
      queue.points = up_to_the_end(queue.points, &Release::time);
      queue.lots = up_to_the_end(queue.lots, &Lot::release);
      if (end > edge) add_expected_orders(view, lane, edge, end, queue);
      if (queue.size() == 0) continue;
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
  std::unique_ptr<RoutePolicy> stand_in_;
  Kept kept_;
  Count work_ = 0;
  bool rests_ = false;
  std::vector<std::pair<std::vector<Release>, std::vector<Lot>>>
      expected_;                    // What queues refer to.
  std::vector<std::size_t> lanes_;  // The view's number for each lane of the latest problem.
};

}  // namespace

std::unique_ptr<RoutePolicy> make_fleet_planner(const Setup& setup,
                                                std::unique_ptr<RoutePolicy> stand_in) {
  return std::make_unique<FleetPlanner>(setup, std::move(stand_in));
}

}  // namespace batchsim::policies
