#pragma once

#include <functional>

#include "batchsim/model.hpp"
#include "bounds/strategy.hpp"

namespace batchsim::game {

/// With the shortest window of whole steps that is at least T. It refuses one that is too long.
Board board_for(Count grid, Time break_even, Time lookahead);

struct Solution {
  Strategy strategy;       ///< Already checked. With no positions, its ratio is 1.
  bool cut_short = false;  ///< More memory would have let it try more.
};

/// The highest ratio that it can force, to a thousandth, or exactly if that is a simple fraction.
/// It tries ever larger classes of adversaries, and reports each as a share of the work.
Solution solve(
    Board board, std::size_t bytes, const std::function<void(double)>& progress = [](double) {});

}  // namespace batchsim::game
