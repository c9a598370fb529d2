#include "study/worst/strategies.hpp"

namespace batchsim::worst {
namespace {

constexpr std::size_t longest_phase = 12;

/// The longest gap after which one more order costs the policy anything other than it does after
/// the `longest`. Any later, the policy has already settled what it will do with the others.
Time latest_to_join(Judge& judge, Gaps gaps, Time longest, Time precision) {
  gaps.push_back({longest, 1});
  judge.ratio(gaps);
  const Cost apart = judge.cost();
  Time low(1);
  for (Time high = longest; high - low > precision;) {
    gaps.back().time = (low + high) / 2;
    judge.ratio(gaps);
    (judge.cost() != apart ? low : high) = gaps.back().time;
  }
  return low;
}

}  // namespace

void grow_phase(Judge& judge, const Dice& dice, Count first_orders, Count until) {
  const Time just = dice.to_gap(dice.epsilon());
  Gaps phase{{Time{}, first_orders}};
  while (phase.size() < longest_phase && judge.evaluations() < until) {
    const Time gap = latest_to_join(
        judge, phase, dice.to_gap(2 * dice.break_even() + dice.past_the_window()), just);
    phase[0].time = gap + just + just;
    Gaps repeated(most_points);
    for (std::size_t i = 0; i < repeated.size(); ++i) repeated[i] = phase[i % phase.size()];
    // Where in a round the input ends decides whether the optimum pays for one more delivery.
    for (; repeated.size() + phase.size() > most_points; repeated.pop_back()) judge.ratio(repeated);
    phase.push_back({gap, 1});
  }
}

void play_heavy_and_light(Judge& judge, const Dice& dice, Count light_lanes) {
  for (const Count heavy : {30, 1000, 30'000}) {
    Gaps gaps;
    for (Time gap(1); std::ssize(gaps) + light_lanes < Count{most_points};) {
      for (Count lane = 1; lane <= light_lanes; ++lane)
        gaps.push_back({std::exchange(gap, Time(1)), count_on_a_route(lane, 1)});
      gaps.push_back({gap, count_on_a_route(0, heavy)});
      const std::vector<Time> deliveries = judge.deliveries_after(gaps);
      gap = dice.to_gap(to_double(*std::ranges::lower_bound(deliveries, Time{})) +
                        dice.past_the_window());
    }
    judge.ratio(gaps);
  }
}

Gaps play_decoys(Judge& judge, Time break_even) {
  constexpr Count heavy = 20'000;
  constexpr Count steps = 100;  // In the time that it takes a heavy point to run up D.
  constexpr Count rounds = 100;
  const Release decoy{break_even / (heavy * steps), 1};
  Gaps gaps{{Time{}, heavy}};
  for (Count round = 0; round < rounds; ++round) {
    gaps.resize(gaps.size() + steps, decoy);
    const std::vector<Time> deliveries = judge.deliveries_after(gaps);
    const auto since =
        std::ranges::find(gaps.rbegin(), gaps.rend(), heavy, &Release::count) - gaps.rbegin();
    const Time left = *std::ranges::lower_bound(deliveries, Time(-since * decoy.time.ticks()));
    if (left >= Time{}) continue;
    // The policy has seen one decoy past its delivery, and no more.
    gaps.resize(gaps.size() - static_cast<std::size_t>((-left.ticks() - 1) / decoy.time.ticks()));
    gaps.push_back({Time(1), heavy});
  }
  return gaps;
}

void play_strategy(Judge& judge, const game::Strategy& strategy, Time step) {
  const Time window(strategy.board.window * step.ticks());
  Gaps gaps;
  std::vector<Time> deliveries;
  Time now;  // From the last point, like the deliveries.
  for (std::int32_t at = 0; gaps.size() < most_points; now += step) {
    const game::Strategy::Position& position = strategy.positions[static_cast<std::size_t>(at)];
    if (position.orders > 0) {
      gaps.push_back({gaps.empty() ? Time{} : now + window, position.orders});
      now = Time{} - window;
      judge.ratio(gaps);
      deliveries = judge.deliveries_after(gaps);
    }
    const auto next = std::ranges::lower_bound(deliveries, now);
    at = position.next.at(next != deliveries.end() && *next < now + step ? 1 : 0);
    if (at != game::Strategy::stop) continue;
    at = 0;
    now = std::max({now, deliveries.back(), Time(strategy.board.grid * step.ticks())});
  }
}

void play_adversary(Judge& judge, Dice& dice, Count until) {
  for (Count count = 1; judge.evaluations() < until; count = Dice::to_count(dice.count())) {
    Gaps gaps{{Time{}, count}};
    while (gaps.size() < most_points && judge.evaluations() < until) {
      gaps.push_back(
          {dice.to_gap(to_double(judge.deliveries_after(gaps).back()) + dice.past_the_window()),
           count});
      judge.ratio(gaps);
    }
  }
}

}  // namespace batchsim::worst
