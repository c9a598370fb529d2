// Real schedules for a route, and how they are made cheaper.
#pragma once

#include "offline/route/problem.hpp"

namespace batchsim::route {

/// The slots at which each stop leaves, and what that costs.
struct Timetable {
  std::vector<std::vector<std::uint32_t>> slots;
  Cost cost = Cost(StopSolver<Wide>::impossible);
};

/// The points of a lane that leave together: from `first` up to `end`.
struct Batch {
  std::uint32_t slot = 0;
  std::size_t first = 0;
  std::size_t end = 0;
  Count weight = 0;
  Cost moment;
};

template <class Visit>
void each_batch(const StopOrders& stop, std::span<const std::uint32_t> slots, Visit visit) {
  StopOrders::Point gone;
  std::size_t end = 0;
  for (const std::uint32_t slot : slots) {
    const std::size_t first = end;
    while (end < stop.points.size() && stop.points[end].slot <= slot) ++end;
    const StopOrders::Point& last = stop.points[end - 1];
    visit(Batch{slot, first, end, last.weight - gone.weight, last.moment - gone.moment});
    gone = last;
  }
}

/// Solves one stop at a time again, with the others' trips free, until nothing is gained. It may
/// also use the trips of `offered` at first. `steps` grows by its work, here and below.
void improve(const Problem& problem, Timetable& timetable, std::span<const std::uint32_t> offered,
             Count& steps);

/// Finds the best batches for these trips, then the best trips for those batches, and so on.
Timetable settle(const Problem& problem, std::vector<std::uint32_t> trips, Count& steps);

/// Starts from the batches that the lanes would make if trips were free, and settles from there.
Timetable first_timetable(const Problem& problem, Count& steps);

}  // namespace batchsim::route
