#pragma once

#include "bounds/known_bounds.hpp"
#include "bounds/strategy.hpp"
#include "study/study.hpp"
#include "study/workers.hpp"

namespace batchsim {

struct BoundsAt {
  struct Game {
    bool cut_short = false;
    game::Strategy strategy = {};
  };

  double share = 0;     ///< T/D
  KnownBounds known{};  ///< Its lower bound includes the game's.
  std::optional<Game> game = {};
};

/// For each T of the study. If the scenario has a grid, it solves the games, one after another so
/// that each has all the memory.
std::vector<BoundsAt> find_bounds(const Study& study, const Scenario& scenario,
                                  const Workers& workers);

}  // namespace batchsim
