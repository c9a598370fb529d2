#include <doctest/doctest.h>

#include "bounds/trial.hpp"

namespace batchsim::test {
namespace {

game::Strategy strategy_for_eight_steps() {
  return game::try_to_force({8, 6}, {17, 15}, {7, 3}, 1'000'000)
      .strategy.value_or(game::Strategy{});
}

}  // namespace

TEST_CASE("the game's checker refuses a certificate that claims too much") {
  game::Strategy strategy = strategy_for_eight_steps();
  REQUIRE(check(strategy));
  strategy.ratio = {18, 15};
  CHECK_FALSE(check(strategy));
  strategy.ratio = {17, 15};
  strategy.board.window = 7;
  CHECK_FALSE(check(strategy));
}

TEST_CASE("the game's checker refuses a changed move or a false link") {
  const game::Strategy sound = strategy_for_eight_steps();
  REQUIRE(sound.positions.size() > 10);
  for (std::size_t i = 0; i < sound.positions.size(); ++i) {
    if (sound.positions[i].next[0] == game::Strategy::stop) continue;
    game::Strategy moved = sound;
    ++moved.positions[i].orders;
    game::Strategy linked = sound;
    linked.positions[i].next[0] = static_cast<std::int32_t>(i);
    CHECK_FALSE(check(moved));
    CHECK_FALSE(check(linked));
  }
}

TEST_CASE("an adversary that releases nothing proves nothing") {
  CHECK_FALSE(game::check({{4, 2}, {3, 1}, {{0, 0, {0, 0}}}}));
}

}  // namespace batchsim::test
