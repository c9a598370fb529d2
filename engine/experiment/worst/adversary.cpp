#include "experiment/worst/strategies.hpp"

namespace batchsim::worst {
namespace {

constexpr std::size_t longest_batch = 12;

/// The longest gap after which one more order makes the policy deliver no more often.
Time latest_to_join(Judge& judge, Gaps gaps, Time longest, Time precision) {
  judge.ratio(gaps);
  const Count deliveries = judge.deliveries();
  gaps.emplace_back();
  Time low(1);
  for (Time high = longest; high - low > precision;) {
    gaps.back().time = (low + high) / 2;
    judge.ratio(gaps);
    (judge.deliveries() <= deliveries ? low : high) = gaps.back().time;
  }
  return low;
}

}  // namespace

void grow_batch(Judge& judge, const Dice& dice, Count first_orders, Count until) {
  const Time just = dice.to_gap(dice.epsilon());
  Gaps batch{{Time{}, first_orders}};
  while (batch.size() < longest_batch && judge.evaluations() < until) {
    const Time gap = latest_to_join(
        judge, batch, dice.to_gap(2 * dice.break_even() + dice.past_the_window()), just);
    batch[0].time = gap + just + just;
    Gaps repeated(most_points / batch.size() * batch.size());
    for (std::size_t i = 0; i < repeated.size(); ++i) repeated[i] = batch[i % batch.size()];
    judge.ratio(repeated);
    batch.push_back({gap, 1});
  }
}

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
