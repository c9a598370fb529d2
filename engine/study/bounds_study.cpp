#include "study/bounds_study.hpp"

#include "bounds/grid_game.hpp"

namespace batchsim {

std::vector<BoundsAt> find_bounds(const Study& study, const Scenario& scenario,
                                  const Workers& workers) {
  const Time break_even = study.scale.break_even();
  std::vector<BoundsAt> all;
  std::vector<game::Board> boards;
  for (const Time lookahead : study.lookaheads) {
    const double share = to_double(lookahead) / to_double(break_even);
    all.push_back({share, known_bounds(share, study.window)});
    if (scenario.grid) boards.push_back(game::board_for(*scenario.grid, break_even, lookahead));
  }
  constexpr std::size_t parts = 100;
  for (std::size_t i = 0; i < boards.size(); ++i) {
    const auto progress = [&](double done) {
      workers.progress(i * parts + static_cast<std::size_t>(done * parts), boards.size() * parts);
    };
    const auto [strategy, cut_short] =
        game::solve(boards[i], static_cast<std::size_t>(scenario.game_mebibytes) << 20, progress);
    progress(1);
    all[i].game = {cut_short, strategy};
    all[i].known.lower = std::max(all[i].known.lower, strategy.ratio.value());
  }
  return all;
}

}  // namespace batchsim
