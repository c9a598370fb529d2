// A route's optimum knows neither a capacity nor a fleet nor fines. Without them it is a lower
// bound, and its schedule is then made to fit them.
#include "offline/fleet/fleet_optimum.hpp"
#include "offline/replay.hpp"
#include "offline/route/route_optimum.hpp"

namespace batchsim {
namespace {

/// With trips at so many times their price. It keeps a fined promise only if `punctual`.
Lane without_limits(const Lane& route, double trip_factor, bool punctual) {
  std::vector<Lane> stops(route.stops().begin(), route.stops().end());
  for (Lane& stop : stops) {
    LaneDetails details = stop.details();
    if (details.fines && !punctual) {
      details.rules.max_wait = never;
      for (Lot& lot : details.lots) lot.due = never;
    }
    details.rules.capacity = 0;
    details.fleet.reset();
    details.fines.reset();
    details.trip = {Time(static_cast<std::int64_t>(to_double(stop.trip().ticks) * trip_factor))};
    stop.set_details(std::move(details));
  }
  return make_route(route.name(), std::move(stops));
}

/// Follows a schedule as far as the vans allow: each is filled in queue order, and waits for a
/// vehicle unless one can be hired.
class Fitter {
 public:
  explicit Fitter(const Lane& route)
      : route_(route), hours_(route.rules()), fronts_(route.stops().size()) {
    if (route.details().fleet) vehicles_.resize(route.details().fleet->vehicles);
  }

  std::vector<Delivery> fit(std::span<const Delivery> wanted) && {
    for (const Delivery& delivery : wanted) {
      Front& front = fronts_[delivery.stop];
      front.owed += delivery.orders;
      now_ = std::max(now_, delivery.time);
      while (front.owed > 0) load(delivery.stop, front);
    }
    return std::move(schedule_);
  }

 private:
  struct Front {
    std::size_t lot = 0;
    Count taken = 0;
    Count owed = 0;  // The orders that the wanted schedule has sent, and this one has not.
  };

  /// A stop goes with the latest van if all that it is owed fits there, as the ledger would have
  /// it.
  void load(std::size_t stop, Front& front) {
    const Queue queue = route_.stops()[stop].queue();
    Front after = front;
    Load load = 0;
    Delivery delivery = take(queue, stop, after, load);
    const bool joins = !schedule_.empty() && schedule_.back().time == now_ &&
                       (queue.rules.capacity == 0 || aboard_ + load <= queue.rules.capacity);
    if (const FleetTerms* fleet = queue.fleet; fleet != nullptr && !joins) {
      if (!fleet->premium) now_ = hours_.next(vehicles_.next_free(now_));
      if (vehicles_.free_at(now_) > 0) vehicles_.send(now_, now_ + fleet->round_trip);
      if (delivery.time < now_) delivery = take(queue, stop, after = front, load = 0);
    }
    aboard_ = (joins ? aboard_ : 0) + load;
    front = after;
    schedule_.push_back(delivery);
  }

  Delivery take(const Queue& queue, std::size_t stop, Front& front, Load& load) {
    Delivery delivery{now_, 0, {}, 1, stop};
    const Load capacity = queue.rules.capacity;
    for (; front.lot < queue.size() && queue.release(front.lot) <= now_; ++front.lot) {
      const Count left = queue.count(front.lot) - front.taken;
      const bool splits = capacity > 0 && !queue.rules.loads;
      const Count orders = splits ? std::min(left, static_cast<Count>(capacity - load)) : left;
      if (!splits && capacity > 0 && load + queue.load(front.lot) > capacity) break;
      load += splits ? orders : queue.load(front.lot);
      delivery.orders += orders;
      delivery.delay += orders * (now_ - queue.release(front.lot));
      front.taken = orders < left ? front.taken + orders : 0;
      if (orders < left) break;
    }
    front.owed -= delivery.orders;
    return delivery;
  }

  const Lane& route_;
  OpeningHours hours_;
  std::vector<Front> fronts_;
  Fleet vehicles_;
  Time now_ = Time{} - never;
  Load aboard_ = 0;
  std::vector<Delivery> schedule_;
};

/// No schedule has fewer trips.
Count full_vans(const Lane& route) {
  const Load capacity = route.stops()[0].rules().capacity;
  Load load = 0;
  for (const Lane& stop : route.stops()) {
    for (std::size_t i = 0; i < stop.queue().size(); ++i) load += stop.queue().load(i);
  }
  return capacity > 0 ? vehicles_for(load, capacity) : 0;
}

}  // namespace

/// With a capacity, a schedule's trips are at least `full_vans`. So any part of their price may be
/// charged for that many, and the rest for each time at which one leaves.
Solution solve_limited_route(const Lane& route, Time default_d, Count node_budget,
                             std::vector<Delivery>* schedule, const SolverProgress& progress) {
  const Count vans = full_vans(route);
  std::vector<std::pair<double, bool>> tries{{1, false}};
  if (vans > 0) tries.insert(tries.end(), {{0.5, false}, {0.125, false}});
  if (route.details().fleet) tries.insert(tries.end(), {{2, false}, {6, false}});
  if (route.details().fines) tries.emplace_back(1, true);
  const auto whole_ticks = [](const Tally& tally) { return tally.cost() / tally.parts; };
  std::optional<Tally> best;
  Cost bound;
  for (std::size_t i = 0; i < tries.size() && (!best || whole_ticks(*best) > bound); ++i) {
    const auto [factor, punctual] = tries[i];
    const Lane relaxed = without_limits(route, factor, punctual);
    std::vector<Delivery> wanted;
    const Solution solved = solve_route(relaxed, default_d, node_budget / 4, &wanted, {});
    if (factor <= 1 && !punctual)
      bound = std::max(
          bound, whole_ticks(solved.bound()) + vans * (route.trip().ticks - relaxed.trip().ticks));
    std::vector<Delivery> fitted = Fitter(route).fit(wanted);
    const Tally tally = replay(route, default_d, fitted).tally;
    if (progress) progress(i + 1, tries.size());
    if (best && whole_ticks(*best) <= whole_ticks(tally)) continue;
    best = tally;
    if (schedule != nullptr) *schedule = std::move(fitted);
  }
  return {best.value_or(Tally{}), std::max(Cost{}, whole_ticks(best.value_or(Tally{})) - bound)};
}

}  // namespace batchsim
