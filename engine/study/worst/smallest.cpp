#include <tuple>

#include "study/worst/strategies.hpp"

namespace batchsim::worst {

void try_small_inputs(Judge& judge, Dice& dice, std::size_t points, Count trials) {
  const auto any_gap = [&] {
    return dice.to_gap(dice.one_in(4) ? 1000 * dice.break_even() * dice.fraction(30) : dice.gap());
  };
  const auto any_count = [&] {
    return dice.one_in(6) ? most_orders_at_a_point : Dice::to_count(dice.count());
  };
  // Half of the trials are fresh draws, and the rest each change one number of the best so far.
  Gaps best;
  double highest = 0;
  for (Count trial = 0; trial < trials; ++trial) {
    Gaps gaps = best;
    if (2 * trial < trials) {
      gaps.clear();
      while (gaps.size() < points) gaps.push_back({any_gap(), any_count()});
    } else if (Release& point = gaps[dice.below(points)]; dice.one_in(3)) {
      point.count = dice.one_in(2) ? any_count() : Dice::near_count(point.count, dice.factor());
    } else {
      point.time = dice.one_in(4) ? any_gap() : dice.to_gap(to_double(point.time) * dice.factor());
    }
    if (const double ratio = judge.ratio(gaps); ratio >= highest)
      std::tie(highest, best) = std::pair(ratio, gaps);
  }
}

}  // namespace batchsim::worst
