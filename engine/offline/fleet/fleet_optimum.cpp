#include "offline/fleet/fleet_optimum.hpp"

#include <set>

#include "offline/fleet/fines_optimum.hpp"
#include "offline/fleet/pricing.hpp"
#include "offline/fleet/sweep.hpp"
#include "offline/replay.hpp"

namespace batchsim {
namespace fleet {

Problem problem_of(const Lane& lanes, Time default_d) {
  Problem problem;
  const Count unit = lanes.rules().weight_unit;
  std::size_t parcels = 0;
  for (const Lane& lane : lanes.stops()) {
    LaneTerms terms{
        unit * lane.real_break_even(default_d), {}, {}, unit / lane.rules().weight_unit};
    if (const FleetTerms* fleet = lane.details().fleet.get()) {
      terms.round_trip = fleet->round_trip;
      terms.service = fleet->service;
      if (fleet->premium) terms.premium = unit * *fleet->premium;
      problem.vehicles = static_cast<std::size_t>(fleet->vehicles);
    }
    parcels += problem.lanes.emplace_back(lane.queue(), terms).size();
  }
  problem.vehicles = std::min(problem.vehicles, parcels);
  return problem;
}

std::vector<Delivery> deliveries_of(const Problem& problem, std::span<const Trip> trips) {
  std::vector<std::size_t> served(problem.lanes.size());
  std::vector<Delivery> deliveries;
  deliveries.reserve(trips.size());
  for (const auto [time, lane, end, hired] : trips) {
    Delivery& one = deliveries.emplace_back(
        problem.lanes[lane].delivery(std::exchange(served[lane], end), end, time));
    one.stop = lane;
    one.hired = hired;
  }
  return deliveries;
}

namespace {

/// The trips that the lanes would make if each were on its own.
std::vector<Trip> trips_of(const Relaxation& relaxed) {
  std::vector<Trip> trips;
  for (std::uint32_t lane = 0; lane < relaxed.problem().lanes.size(); ++lane) {
    for (Step step = relaxed.best(lane, 0); step.time != never; step = relaxed.best(lane, step.end))
      trips.push_back({step.time, lane, step.end});
  }
  std::ranges::stable_sort(trips, {}, &Trip::time);
  return trips;
}

/// The same batches, each as soon as a vehicle can take it. That is always a schedule.
Swept in_turn(const Problem& problem, std::vector<Trip> trips) {
  Fleet vehicles;
  vehicles.resize(static_cast<Count>(problem.vehicles));
  std::vector<std::size_t> served(problem.lanes.size());
  Cost cost;
  Time now = Time{} - never;
  for (Trip& trip : trips) {
    const PricedQueue& lane = problem.lanes[trip.lane];
    const auto& premium = lane.terms().premium;
    trip.hired = premium && vehicles.free_at(trip.time) == 0;
    if (!premium)
      trip.time = now =
          OpeningHours(lane.rules()).next(vehicles.next_free(std::max(now, trip.time)));
    if (!trip.hired) vehicles.send(trip.time, trip.time + lane.terms().round_trip);
    const std::size_t first = std::exchange(served[trip.lane], trip.end);
    cost += lane.price(first, trip.end) + lane.waiting(first, trip.end, trip.time) +
            (trip.hired ? premium.value_or(Cost{}) : Cost{});
  }
  return {cost, std::move(trips), false};
}

/// Narrows the bounds in stages, until they meet. Its effort is counted in steps.
class FleetSearch {
 public:
  FleetSearch(const Problem& problem, Count node_budget, const SolverProgress& progress)
      : problem_(problem),
        steps_(steps_for_a_node * node_budget),
        progress_(progress),
        unlimited_(problem, {}) {
    for (const PricedQueue& lane : problem.lanes) parcels_ += static_cast<Count>(lane.size());
    unlimited_.solve({});
    bound_ = unlimited_.bound();
    best_ = in_turn(problem, trips_of(unlimited_));
    if (steps_ > 0) search();
  }

  const Swept& best() const { return best_; }
  Cost bound() const { return bound_; }
  Cost without_a_limit() const { return unlimited_.bound(); }

 private:
  static constexpr Count steps_for_a_node = 200;

  bool is_solved() const { return bound_ >= best_.cost; }

  void take(Swept found) {
    const bool complete = found.complete;
    if (found.cost < best_.cost) best_ = std::move(found);
    if (complete) bound_ = best_.cost;
  }

  void search() {
    constexpr std::size_t widest = 2000;
    const bool may_be_few =
        parcels_ <= 200 || (problem_.lanes.size() == 1 && problem_.vehicles <= 3);
    if (!is_solved() && may_be_few)
      take(sweep(unlimited_,
                 {4 * widest, best_.cost, std::min(steps_ * 2, 1'000'000 + 50'000 * parcels_)}));
    if (!is_solved()) take(sweep(unlimited_, {2}));
    if (is_solved()) return;

    constexpr int rounds = 400;
    Relaxation priced(problem_, instants(rounds));
    find_prices(priced, rounds, steps_, [&](double done, Cost bound) {
      if (progress_) progress_(static_cast<std::size_t>(700 * done), 1000);
      return bound < best_.cost;
    });
    bound_ = std::max(bound_, priced.bound());
    const Count for_a_label =
        parcels_ * (64 + std::ssize(problem_.lanes) + static_cast<Count>(problem_.vehicles));
    const auto width =
        static_cast<std::size_t>(std::clamp<Count>(3 * steps_ / for_a_label, 2, widest));
    const Cost margin = 2 * (std::max(Cost(static_cast<Wide>(scale_of_prices(problem_))),
                                      bound_ / std::ssize(best_.trips)));
    if (!is_solved())
      take(sweep(priced, {.width = std::min<std::size_t>(width, 40), .margin = margin}));
    if (best_.cost - bound_ > bound_ / 2000 && width > 40)
      take(sweep(priced, {.width = std::min<std::size_t>(width, 320), .margin = margin}));
    // Once the bounds are near, few starts can lead to anything cheaper.
    if (!is_solved() && (parcels_ <= 200 || best_.cost - bound_ < margin / 8))
      take(sweep(priced, {width, best_.cost, steps_ / 4}));
    if (progress_) progress_(1000, 1000);
  }

  /// Prices are needed where orders come, and where a real schedule still has to send them.
  std::vector<Time> instants(Count rounds) const {
    std::vector<Time> times;
    std::set<std::pair<const DockCalendar*, std::int64_t>> menus;
    for (const PricedQueue& lane : problem_.lanes) {
      for (std::size_t end = 1; end <= lane.size(); ++end) times.push_back(lane.ready(end));
      menus.emplace(lane.rules().calendar, lane.terms().round_trip.ticks());
    }
    for (const Trip& trip : best_.trips) times.push_back(trip.time);
    const Count most =
        std::min(2000 + 32 * parcels_, 100 + steps_ * 2 / 3 / rounds / std::ssize(menus));
    return instants_to_price(problem_, std::move(times), static_cast<std::size_t>(most));
  }

  const Problem& problem_;
  Count steps_;
  const SolverProgress& progress_;
  Relaxation unlimited_;
  Count parcels_ = 0;
  Cost bound_;
  Swept best_;
};

std::vector<Delivery> with_fines_alone(const Problem& problem) {
  if (!problem.lanes[0].has_card()) return fines_optimum(problem.lanes[0]);
  Relaxation alone(problem, {});
  alone.solve({});
  return deliveries_of(problem, trips_of(alone));
}

}  // namespace
}  // namespace fleet

Solution solve_fleet(const Lane& lanes, Time default_d, Count node_budget,
                     std::vector<Delivery>* schedule, const SolverProgress& progress) {
  const fleet::Problem problem = fleet::problem_of(lanes, default_d);
  Solution solution;
  std::vector<Delivery> deliveries;
  if (problem.vehicles == 0) {
    deliveries = fleet::with_fines_alone(problem);
  } else {
    const fleet::FleetSearch search(problem, node_budget, progress);
    const Count unit = lanes.rules().weight_unit;
    deliveries = fleet::deliveries_of(problem, search.best().trips);
    solution.gap = (search.best().cost - search.bound() + Cost(unit - 1)) / unit;
    solution.overloaded = search.bound() > 2 * search.without_a_limit();
  }
  solution.best = replay(lanes, default_d, deliveries).tally;
  if (schedule != nullptr) *schedule = std::move(deliveries);
  return solution;
}

}  // namespace batchsim
