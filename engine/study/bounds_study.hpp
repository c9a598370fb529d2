#pragma once

#include "bounds/known_bounds.hpp"
#include "study/study.hpp"
#include "study/workers.hpp"

namespace batchsim {

struct BoundsAt {
  struct Game {
    Count grid = 0;
    double ratio = 1;
    Count positions = 0;  ///< In its certificate.
    bool cut_short = false;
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
