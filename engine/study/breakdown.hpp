// Where a run's cash and waiting went: by row of the rate card, and by priority.
#pragma once

#include <map>

#include "study/study.hpp"
#include "study/waits.hpp"

namespace batchsim {

struct Breakdown {
  struct Billed {
    Tally fares;
    double load = 0;
  };
  struct Class {
    Priority lowest = 0;
    Priority highest = 0;
    Count orders = 0;
    Cost waits;
    WaitHistogram percentiles;
  };

  struct Journey {
    Delivery delivery;
    Time back;
  };

  std::string policy;
  std::map<Count, Billed> by_line = {};
  std::vector<Class> classes = {};   ///< From the highest. Many priorities are put in a few ranges.
  std::vector<Delivery> stops = {};  ///< Those of the first route, if there is one.
  std::vector<Journey> journeys = {};  ///< Those of the first fleet, if there is one.
};

/// Runs the cell once more, to see its details.
Breakdown break_down(const Study& study, const Cell& cell, const Instance& instance);

}  // namespace batchsim
