#include "experiment/worst/strategies.hpp"

namespace batchsim::worst {

void play_adversary(Judge& judge, Dice& dice, Time lookahead, Count until) {
  for (Count count = 1; judge.evaluations() < until; count = Dice::to_count(dice.count())) {
    Gaps gaps{{Time{}, count}};
    while (gaps.size() < most_points && judge.evaluations() < until) {
      gaps.push_back(
          {dice.to_gap(to_double(judge.last_wait(gaps) + lookahead) + dice.epsilon()), count});
      judge.ratio(gaps);
    }
  }
}

}  // namespace batchsim::worst
