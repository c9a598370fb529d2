#include "offline/server/server_optimum.hpp"

#include <cmath>

#include "base/parallel.hpp"
#include "model/limits.hpp"
#include "offline/fleet/fleet_optimum.hpp"
#include "offline/replay.hpp"
#include "offline/server/prefix_search.hpp"

namespace batchsim {
namespace server {
namespace {

using fleet::PricedQueue;
using fleet::Problem;

struct Schedule {
  Cost cost = fleet::forbidden;
  std::vector<fleet::Trip> trips = {};
};

/// Follows a plan for each lane. If `most` is above 0, a batch takes as many of the ready parcels
/// as that allows, whatever was planned. A server goes first to the batch with the most weight for
/// its time.
Schedule dispatch(const Problem& problem, std::span<const Cuts> plans, std::size_t most) {
  Fleet servers;
  servers.resize(static_cast<Count>(problem.vehicles));
  std::vector<std::size_t> served(plans.size());
  std::vector<std::size_t> next_cut(plans.size());
  Schedule schedule{Cost{}};
  for (Time now = Time{} - never;; check_stop(schedule.trips.size())) {
    now = servers.next_free(now);
    fleet::Trip best{never, 0, 0};
    double best_urgency = 0;
    for (std::uint32_t lane = 0; lane < plans.size(); ++lane) {
      const PricedQueue& queue = problem.lanes[lane];
      const std::size_t first = served[lane];
      if (first == queue.size()) continue;
      while (!plans[lane].empty() && plans[lane][next_cut[lane]] <= first) ++next_cut[lane];
      std::size_t end = plans[lane].empty() ? first + 1 : plans[lane][next_cut[lane]];
      const Time start = OpeningHours(queue.rules()).next(std::max(now, queue.ready(end)));
      if (most > 0)
        end = std::min({queue.ready_by(start, first), queue.longest_from(first), first + most});
      const double urgency =
          static_cast<double>(queue.weight(first, end)) / (1 + to_double(queue.away(first, end)));
      if (start > best.time || (start == best.time && urgency <= best_urgency)) continue;
      best = {start, lane, static_cast<std::uint32_t>(end)};
      best_urgency = urgency;
    }
    if ((now = best.time) == never) return schedule;
    if (now > limits::latest_departure) return {};
    const PricedQueue& queue = problem.lanes[best.lane];
    const std::size_t first = std::exchange(served[best.lane], best.end);
    servers.send(now, now + queue.away(first, best.end));
    schedule.cost += queue.cost_of_batch(first, best.end, now);
    schedule.trips.push_back(best);
  }
}

/// What the parcels would pay for their time on a server, if each had one to itself.
Cost own_service(const PricedQueue& queue) {
  Cost sum;
  for (std::size_t i = 0; i < queue.size() && queue.terms().service.waits_end_on_return; ++i)
    sum += queue.weight(i, i + 1) * queue.away(i, i + 1);
  return sum;
}

/// The least time of a server that so much load takes, which it does in full batches.
double least_work(Load load, const DispatchRules& rules, Time round_trip, const Service& service) {
  return static_cast<double>(
      real(load) / real(rules.load_unit) * real(service.time_per_load.ticks()) +
      (rules.capacity > 0 ? real(load) / real(rules.capacity) * real(round_trip.ticks()) : 0));
}

/// A lower bound that is close under overload: the servers as one, which works off each parcel's
/// share of a full batch in turn. For several servers it holds only if all parcels are alike.
Cost fluid_bound(const PricedQueue& queue, std::size_t servers) {
  const fleet::LaneTerms& terms = queue.terms();
  const DispatchRules& rules = queue.rules();
  const bool until_done = terms.service.waits_end_on_return;
  if ((servers > 1 && rules.loads) || (!until_done && rules.capacity == 0)) return {};
  const Time longest_batch =
      terms.round_trip + terms.service.time_for(rules.capacity, rules.load_unit);
  Cost sum = terms.flat;
  Time done = Time{} - never;
  for (std::size_t i = 0; i < queue.size() && done < limits::latest_departure; ++i) {
    const Time ready = queue.ready(i + 1);
    const double work = least_work(queue.load(i, i + 1), rules, terms.round_trip, terms.service);
    done = std::max(done, ready) +
           Time(static_cast<std::int64_t>(std::max(0.0, work / static_cast<double>(servers) - 1)));
    const Time ends = until_done ? std::max(done, ready + queue.away(i, i + 1))
                                 : std::max(done - longest_batch, ready);
    sum += queue.weight(i, i + 1) * ends - queue.moment(i, i + 1);
  }
  return sum;
}

/// A lower bound that is close for several servers under steady load. Servers are unlimited, but
/// their time up to the last release has a price, and the time that the real ones have is refunded.
Cost priced_bound(const PricedQueue& queue, std::size_t servers) {
  constexpr std::size_t largest_batch = 256;
  const Time last = queue.ready(queue.size());
  const Cost available = static_cast<Count>(servers) * (last - queue.ready(1));
  for (std::size_t first = 0; first < queue.size(); ++first) {
    if (queue.longest_from(first) - first > largest_batch) return {};
  }
  struct Prefix {
    Cost cost = fleet::forbidden;
    Cost used = {};
  };
  Cost best;
  constexpr int rounds = 8;
  constexpr int sixteenths = 4;  // The price is counted in sixteenths of a weight.
  double power = 7;
  for (int round = 0; round < rounds; ++round) {
    const Count price = std::llround(std::exp2(power)) * queue.rules().weight_unit;
    std::vector<Prefix> prefixes(queue.size() + 1);
    prefixes[0].cost = {};
    for (std::size_t first = 0; first < queue.size(); check_stop(++first)) {
      for (std::size_t end = first + 1; end <= queue.longest_from(first); ++end) {
        const Time start = queue.ready(end);
        const Cost used = 1 * std::min(queue.away(first, end), last - start);
        const Cost at_once((price * used).ticks() >> sixteenths);
        const Cost afterwards = queue.weight(first, end) * (last - start);
        const Cost cost = prefixes[first].cost + queue.cost_of_batch(first, end, start) +
                          std::min(at_once, afterwards);
        if (cost < prefixes[end].cost)
          prefixes[end] = {cost, prefixes[first].used + (at_once <= afterwards ? used : Cost{})};
      }
    }
    best = std::max(best,
                    prefixes.back().cost - Cost(((price * available).ticks() >> sixteenths) + 1));
    power += (prefixes.back().used > available ? 1 : -1) * std::ldexp(4.0, -round);
  }
  return best;
}

/// All the lanes' orders in one queue, if they are alike. Its batches may mix lanes, so it can only
/// cost less.
std::optional<PricedQueue> as_one_queue(const Lane& lanes, const Problem& problem) {
  const PricedQueue& first = problem.lanes[0];
  const auto is_like_the_first = [&](const PricedQueue& queue) {
    const DispatchRules& rules = queue.rules();
    return !rules.loads && !rules.promises() && rules.calendar == first.rules().calendar &&
           rules.capacity == first.rules().capacity && queue.terms().flat == first.terms().flat &&
           queue.terms().round_trip == first.terms().round_trip;
  };
  if (problem.lanes.size() == 1 || !std::ranges::all_of(problem.lanes, is_like_the_first))
    return std::nullopt;
  return PricedQueue({lanes.points(), {}, first.rules()}, first.terms());
}

/// Each lane is searched as if it had all the servers to itself. For a lone lane that is the truth.
class ServerSearch {
 public:
  ServerSearch(const Lane& lanes, const Problem& problem, Count node_budget, bool overloaded)
      : problem_(problem), node_budget_(node_budget), overloaded_(overloaded) {
    std::vector<Cuts> plans;
    for (const PricedQueue& queue : problem.lanes) {
      Searched found = search(queue, std::ssize(problem.lanes));
      bound_ += found.bound;
      plans.push_back(std::move(found.cuts));
    }
    try_out(plans, 0);
    if (best_.cost == bound_) return;
    if (const auto queue = as_one_queue(lanes, problem))
      bound_ = std::max(bound_, search(*queue, 1).bound);
    try_out(plans, all);
    bound_ = std::max(bound_, without_a_queue(plans));
    try_out(plans, all);
    std::size_t longest = 0;
    for (const PricedQueue& queue : problem.lanes)
      longest = std::max(longest, queue.longest_from(0));
    plans.assign(plans.size(), {});
    for (std::size_t most = 1; most < 2 * longest; most *= 2) try_out(plans, most);
  }

  const Schedule& best() const { return best_; }
  Cost bound() const { return bound_; }

 private:
  static constexpr std::size_t all = UINT32_MAX;

  /// The steps grow with the queue, so that a long trace is solved as well as a short one.
  Searched search(const PricedQueue& queue, Count shared_among) const {
    const Count for_the_parcels =
        static_cast<Count>(queue.size()) * std::min<Count>(node_budget_ / 2000, 1000);
    const Count steps = (100 * node_budget_ / shared_among + for_the_parcels) /
                        (overloaded_ || problem_.vehicles > 1 ? 5 : 1);
    Searched found = search_prefixes(queue, problem_.vehicles, steps).value_or(Searched{});
    if (found.is_exact) return found;
    found.bound = std::max(found.bound, fluid_bound(queue, problem_.vehicles));
    if (problem_.vehicles > 1 && node_budget_ > 0)
      found.bound = std::max(found.bound, priced_bound(queue, problem_.vehicles));
    return found;
  }

  /// The least cost if a server were always free. Its batches go to `plans`.
  Cost without_a_queue(std::vector<Cuts>& plans) const {
    fleet::Relaxation unlimited(problem_, {});
    unlimited.solve({});
    Cost cost = unlimited.bound();
    for (std::uint32_t lane = 0; lane < plans.size(); ++lane) {
      cost += own_service(problem_.lanes[lane]);
      plans[lane].clear();
      for (fleet::Step step = unlimited.best(lane, 0); step.time != never;
           step = unlimited.best(lane, step.end))
        plans[lane].push_back(step.end);
    }
    return cost;
  }

  void try_out(std::span<const Cuts> plans, std::size_t most) {
    if (Schedule found = dispatch(problem_, plans, most); found.cost < best_.cost)
      best_ = std::move(found);
  }

  const Problem& problem_;
  Count node_budget_;
  bool overloaded_;
  Cost bound_;
  Schedule best_;
};

}  // namespace
}  // namespace server

bool servers_are_overloaded(const Lane& lanes) {
  const FleetTerms& fleet = *lanes.details().fleet;
  double work = 0;
  for (const Lane& lane : lanes.stops()) {
    const Queue queue = lane.queue();
    Load load = 0;
    for (std::size_t i = 0; i < queue.size(); ++i) load += queue.load(i);
    work += server::least_work(load, queue.rules, queue.fleet->round_trip, fleet.service);
  }
  // A few orders that come together are no overload.
  const double usual = to_double(fleet.round_trip) + work / static_cast<double>(lanes.orders());
  return work / static_cast<double>(fleet.vehicles) >
         to_double(lanes.points().back().time - lanes.points().front().time) + 10 * usual;
}

Solution solve_servers(const Lane& lanes, Time default_d, Count node_budget,
                       std::vector<Delivery>* schedule) {
  const fleet::Problem problem = fleet::problem_of(lanes, default_d);
  const bool overloaded = servers_are_overloaded(lanes);
  const server::ServerSearch search(lanes, problem, node_budget, overloaded);
  if (search.best().trips.empty()) refuse_endless_work();
  std::vector<Delivery> deliveries = fleet::deliveries_of(problem, search.best().trips);
  const Count unit = lanes.rules().weight_unit;
  const Solution solution{replay(lanes, default_d, deliveries).tally,
                          (search.best().cost - search.bound() + Cost(unit - 1)) / unit,
                          overloaded};
  if (schedule != nullptr) *schedule = std::move(deliveries);
  return solution;
}

}  // namespace batchsim
