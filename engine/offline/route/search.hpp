// Brings the two bounds of a stretch together, within a number of steps.
#pragma once

#include "offline/route/timetable.hpp"

namespace batchsim::route {

struct Aim {
  Count most_steps = 0;
  double gap = 0;  ///< The search may stop once it is within this share of the bound.
};

struct Found {
  Timetable best;
  Cost bound;  ///< No schedule costs less.
};

/// `report` gets parts of `most_steps` as they are done, which add up to all of them.
Found search(const Problem& problem, Aim aim, const std::function<void(Count)>& report);

}  // namespace batchsim::route
