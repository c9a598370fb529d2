// An adversary's strategy in the game on a grid. docs/theory/lower-bounds.md has the rules.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

namespace batchsim::game {

/// Costs are in steps of one order's waiting, so a delivery costs `grid`.
struct Board {
  int grid = 1;    ///< The steps in D.
  int window = 0;  ///< The steps in T.
};

struct Fraction {
  int above = 1;
  int below = 1;

  double value() const { return static_cast<double>(above) / below; }
};

/// A way for an adversary to force a ratio. `check` verifies it, with nothing else to go on.
struct Strategy {
  /// In place of a position: release nothing more until all is delivered, and then start again.
  static constexpr std::int32_t stop = -1;

  struct Position {
    int orders = 0;     ///< The move: how many come at the window's edge.
    int potential = 0;  ///< The credit that is enough from here on, times `ratio.below`.
    std::array<std::int32_t, 2> next{stop, stop};  ///< If the policy waits, and if it delivers.
  };

  Board board;
  Fraction ratio;
  std::vector<Position> positions = {};  ///< The game starts at the first.
};

/// Whether the strategy forces its ratio on every deterministic policy. This shares no code with
/// the search.
bool check(const Strategy& strategy);

}  // namespace batchsim::game
