// Real schedules for a limited fleet, by a sweep through time that keeps the most promising starts.
#pragma once

#include "offline/fleet/relaxation.hpp"

namespace batchsim::fleet {

struct Trip {
  Time time;
  std::uint32_t lane = 0;
  std::uint32_t end = 0;  ///< The place in the lane's queue up to which it has then been served.
  bool hired = false;
};

struct Swept {
  Cost cost = forbidden;  ///< If it is that much, no schedule was found.
  std::vector<Trip> trips = {};
  bool complete = true;  ///< No start that could have led to a cheaper one was dropped.
};

struct SweepLimits {
  std::size_t width = 1;   ///< The starts that are kept.
  Cost below = forbidden;  ///< Only schedules that cost less are sought.
  /// If set, it gives up as soon as it would drop a start, or has taken so many steps.
  std::optional<Count> exhaustive = {};
  Cost margin = 64 * forbidden;  ///< A start that looks so much dearer than the best is dropped.
};

/// The relaxation, which has been solved, says which starts are promising.
Swept sweep(const Relaxation& guide, const SweepLimits& limits);

}  // namespace batchsim::fleet
