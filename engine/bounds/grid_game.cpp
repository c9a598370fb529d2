#include "bounds/grid_game.hpp"

#include <algorithm>
#include <stdexcept>

#include "base/error.hpp"
#include "bounds/moves.hpp"
#include "bounds/trial.hpp"

namespace batchsim::game {
namespace {

constexpr int thousand = 1000;
/// A search reaches about this many states for each window that its adversary can show.
constexpr double states_in_window = 32;

double windows_of(Board board, Repertoire repertoire) {
  double with_so_many = 1;
  double all = 1;
  for (int points = 1; points <= repertoire.points; ++points) {
    with_so_many *= repertoire.orders * (board.window + 2.0 - points) / points;
    all += with_so_many;
  }
  return all;
}

/// The fraction with the least denominator between `low` and `low` + 1 thousandths.
Fraction simplest_above(int low) {
  for (int below = 1;; ++below) {
    const int above = low * below / thousand + 1;
    if (above * thousand < (low + 1) * below) return {above, below};
  }
}

}  // namespace

Board board_for(Count grid, Time break_even, Time lookahead) {
  // T may have been rounded to a tick.
  const Wide steps =
      ((grid * (lookahead - Time(1))).ticks() + break_even.ticks()) / break_even.ticks();
  if (steps > most_steps_in_window)
    refuse("T is over the limit of {} steps of the grid; use a coarser grid", most_steps_in_window);
  return {static_cast<int>(grid), static_cast<int>(steps)};
}

Solution solve(Board board, std::size_t bytes, const std::function<void(double)>& progress) {
  const std::size_t room = bytes / bytes_in_state;
  Solution best{{board, {}}};
  std::vector<Repertoire> ladder;
  for (int orders = 1; orders <= most_orders_in_move; ++orders) {
    for (int points = 1; points <= board.window + 1; ++points) {
      const bool fits =
          windows_of(board, {points, orders}) * states_in_window <= static_cast<double>(room);
      if (fits) ladder.push_back({points, orders});
      best.cut_short = best.cut_short || !fits;
    }
  }
  std::ranges::stable_sort(ladder, {}, [&](Repertoire each) { return windows_of(board, each); });

  const auto forces = [&](Fraction ratio, Repertoire repertoire) {
    Trial trial = try_to_force(board, ratio, repertoire, room);
    best.cut_short = best.cut_short || trial.out_of_room;
    if (trial.strategy) best.strategy = std::move(*trial.strategy);
    return trial.strategy.has_value();
  };
  int low = thousand;
  Repertoire strongest;
  for (std::size_t rung = 0; rung < ladder.size(); ++rung) {
    progress(static_cast<double>(rung) / static_cast<double>(ladder.size()));
    // Most classes add nothing, so the first step is the least one.
    int step = 1;
    for (; forces({low + step, thousand}, ladder[rung]); step *= 2) {
      low += step;
      strongest = ladder[rung];
    }
    while ((step /= 2) > 0) low += forces({low + step, thousand}, ladder[rung]) ? step : 0;
  }
  forces(simplest_above(low), strongest);
  if (!best.strategy.positions.empty() && !check(best.strategy))
    throw std::logic_error("the game's certificate has failed its check");
  return best;
}

}  // namespace batchsim::game
