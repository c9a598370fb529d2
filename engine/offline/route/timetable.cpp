#include "offline/route/timetable.hpp"

#include "base/parallel.hpp"

namespace batchsim::route {
namespace {

Cost cost_of(const Problem& problem, const Timetable& timetable, Count trips) {
  Cost cost = trips * problem.trip;
  for (std::size_t k = 0; k < problem.stops.size(); ++k) {
    each_batch(problem.stops[k], timetable.slots[k], [&](const Batch& batch) {
      cost += problem.stops[k].stop + batch.weight * problem.times[batch.slot] - batch.moment;
    });
  }
  return cost;
}

std::vector<std::uint32_t> best_alone(const Problem& problem, const StopOrders& stop) {
  std::vector<Chance> chances;
  for (std::uint32_t i = 0; i < stop.points.size(); ++i)
    chances.push_back({stop.points[i].slot, i + 1});
  StopSolver<double> solver;
  solver.solve(stop, problem.times, chances, [](std::size_t) { return 0; });
  std::vector<std::uint32_t> slots;
  solver.each_delivery([&](std::size_t i) { slots.push_back(chances[i].slot); });
  std::ranges::reverse(slots);
  return slots;
}

/// The batches are taken for the orders of one lane, whose delivery is a trip.
std::vector<std::uint32_t> best_trips(const Problem& problem, const Timetable& timetable) {
  std::vector<StopOrders::Point> ready;
  for (std::size_t k = 0; k < problem.stops.size(); ++k) {
    const auto& points = problem.stops[k].points;
    each_batch(problem.stops[k], timetable.slots[k], [&](const Batch& batch) {
      ready.push_back(
          {points[batch.end - 1].slot, batch.weight, batch.moment, points[batch.first].latest});
    });
  }
  std::ranges::sort(ready, {}, &StopOrders::Point::slot);
  StopOrders all{{}, problem.trip};
  for (const StopOrders::Point& batch : ready) all.add(batch);
  all.finish();
  return best_alone(problem, all);
}

}  // namespace

void improve(const Problem& problem, Timetable& timetable, std::span<const std::uint32_t> offered,
             Count& steps) {
  constexpr int most_rounds = 12;
  timetable.slots.resize(problem.stops.size());
  std::vector<std::uint32_t> users(problem.times.size());
  for (const auto& slots : timetable.slots) {
    for (const std::uint32_t slot : slots) ++users[slot];
  }
  for (const std::uint32_t slot : offered) ++users[slot];

  const double trip = to_double(problem.trip);
  StopSolver<double> solver;
  std::vector<Chance> chances;
  std::vector<std::uint32_t> trips;
  timetable.cost = Timetable{}.cost;
  for (int round = 0; round < most_rounds; ++round) {
    trips.clear();
    for (std::uint32_t slot = 0; slot < users.size(); ++slot) {
      if (users[slot] > 0) trips.push_back(slot);
    }
    for (std::size_t k = 0; k < problem.stops.size(); ++k) {
      check_stop();
      const StopOrders& stop = problem.stops[k];
      std::vector<std::uint32_t>& own = timetable.slots[k];
      for (const std::uint32_t slot : own) --users[slot];
      // After a point, only the first free trip can be of use.
      chances.clear();
      auto next = trips.begin();
      for (std::uint32_t i = 0; i < stop.points.size(); ++i) {
        const std::uint32_t slot = stop.points[i].slot;
        chances.push_back({slot, i + 1});
        const std::size_t end = i + 1 < stop.points.size() ? stop.points[i + 1].slot : users.size();
        next = std::upper_bound(next, trips.end(), slot);
        while (next != trips.end() && *next < end && users[*next] == 0) ++next;
        if (users[slot] == 0 && next != trips.end() && *next < end)
          chances.push_back({*next, i + 1});
      }
      solver.solve(stop, problem.times, chances,
                   [&](std::size_t i) { return users[chances[i].slot] > 0 ? 0 : trip; });
      own.clear();
      solver.each_delivery([&](std::size_t i) { ++users[own.emplace_back(chances[i].slot)]; });
      std::ranges::reverse(own);
      steps += 3 * std::ssize(chances);
    }
    for (const std::uint32_t slot : std::exchange(offered, {})) --users[slot];
    const Cost before = std::exchange(
        timetable.cost,
        cost_of(problem, timetable, std::ssize(users) - std::ranges::count(users, 0U)));
    if (timetable.cost >= before) return;
  }
}

Timetable settle(const Problem& problem, std::vector<std::uint32_t> trips, Count& steps) {
  constexpr int most_turns = 3;
  Timetable best;
  for (int turn = 1;; ++turn) {
    Timetable next;
    improve(problem, next, trips, steps);
    if (next.cost >= best.cost) return best;
    best = std::move(next);
    if (turn == most_turns) return best;
    trips = best_trips(problem, best);
  }
}

Timetable first_timetable(const Problem& problem, Count& steps) {
  Timetable apart;
  for (const StopOrders& stop : problem.stops) apart.slots.push_back(best_alone(problem, stop));
  return settle(problem, best_trips(problem, apart), steps);
}

}  // namespace batchsim::route
