// The optimum of each lane of an instance, with its schedule.
#pragma once

#include "model/ledger.hpp"
#include "offline/solve.hpp"

namespace batchsim {

struct LaneOptimum {
  Solution solution;
  std::vector<Delivery> schedule = {};
  Outcome service = {};  ///< How that schedule serves the orders, under dispatch rules.
};

/// For each of the instance's lanes, on all threads.
std::vector<LaneOptimum> solve_lanes(const Instance& instance, Time break_even, Count node_budget,
                                     const SolverProgress& progress = {});

}  // namespace batchsim
