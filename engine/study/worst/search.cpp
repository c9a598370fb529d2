#include "study/worst/search.hpp"

#include <algorithm>
#include <atomic>
#include <numeric>
#include <utility>

#include "base/error.hpp"
#include "base/text.hpp"
#include "bounds/grid_game.hpp"
#include "model/limits.hpp"
#include "study/worst/strategies.hpp"

namespace batchsim::worst {
namespace {

constexpr std::size_t restarts_in_round = families;
/// Each round's share of the budget. The first explores, and each later one polishes the best so
/// far.
constexpr std::array<Count, 3> percents{60, 20, 20};

/// A randomized policy is searched on a few replications, and the restarts are compared on more.
/// Both come after any that a study can have.
constexpr Count search_replications = 64;
constexpr Count final_replications = 1024;

constexpr Count runs_between_reports = 256;

struct Restart {
  double ratio = 0;
  std::size_t size = 0;
  std::array<Release, most_points> steps{};

  Gaps gaps() const { return {steps.begin(), steps.begin() + static_cast<std::ptrdiff_t>(size)}; }
};

/// Among ratios that are all but equal, picks the input with the fewest points.
Gaps best_of(std::span<const Restart> restarts) {
  const double floor = std::ranges::max(restarts, {}, &Restart::ratio).ratio * (1 - 1e-4);
  const auto rank = [&](const Restart& restart) {
    return std::tuple(restart.ratio < floor, restart.size, -restart.ratio);
  };
  return std::ranges::min(restarts, {}, rank).gaps();
}

/// For a window at which the game gives a higher bound than the simple adversary does. It is solved
/// with little memory, which takes under a second and loses under 1% of the bound.
game::Strategy strategy_for(const Study& study, Time lookahead) {
  constexpr Count steps = 32;
  const Time break_even = study.scale.break_even();
  const Time window = lookahead + study.rules->ready_after();
  if (!study.textbook || 4 * window <= 3 * break_even || 1 * window > 8 * break_even) return {};
  return game::solve(
             game::board_for(steps * break_even.ticks() / window.ticks(), break_even, window),
             16 << 20)
      .strategy;
}

/// Whatever the budget, so that every search finds nearly the lower bound.
void play_lower_bound(Judge& judge, Dice& dice, const game::Strategy& strategy, Time break_even) {
  if (strategy.positions.empty())
    return play_adversary(judge, dice, judge.evaluations() + 2 * (Count{most_points} - 1));
  play_strategy(judge, strategy, break_even / strategy.board.grid + Time(1));
}

Dice dice_for(const Study& study, const Cell& cell, std::size_t stream) {
  return {derive_seed(study.seed, stream),
          study.scale.break_even() + instance_of(Gaps(1), *study.rules).lanes[0].trip().ticks,
          cell.lookahead + study.rules->ready_after()};
}

/// One of a round's restarts, after the `earlier` ones of other rounds.
Restart restart(const Study& study, const Cell& cell, const game::Strategy& strategy,
                std::span<const Restart> earlier, std::size_t place, Count budget,
                const std::function<void(Count)>& advance) {
  const std::size_t index = earlier.size() + place;
  const Count offset = static_cast<Count>(index) * search_replications;
  Judge judge(study, cell, limits::replications + final_replications + offset, search_replications);
  Dice dice = dice_for(study, cell, index);
  Count told = 0;
  judge.on_runs = [&] {
    const Count runs = std::min(budget - 1, judge.evaluations());
    if (runs >= told + runs_between_reports) advance(runs - std::exchange(told, runs));
  };
  const auto percent = [&](Count share) { return budget * share / 100; };

  judge.ratio(earlier.empty() ? Gaps(1) : best_of(earlier));
  if (earlier.empty()) {
    if (place < 2 && !cell.random())
      play_lower_bound(judge, dice, place == 0 ? game::Strategy{} : strategy,
                       study.scale.break_even());
    if (study.has(Feature::routes))
      play_heavy_and_light(judge, dice, static_cast<Count>(place) + 2);
    play_adversary(judge, dice, percent(2));
    grow_phase(judge, dice, static_cast<Count>(place) + 1, percent(6));
    if (study.has(dispatch_rules))
      try_rule_edges(judge, dice, instance_of(Gaps(1), *study.rules).lanes[0].rules(), percent(40));
    tune_motifs(judge, dice, static_cast<Family>(place), percent(78));
  }
  std::vector<Gaps> others;
  for (const Restart& other : earlier) others.push_back(other.gaps());
  // The rest is for shrinking, which only the answer needs.
  const bool last = earlier.size() == (percents.size() - 1) * restarts_in_round;
  search_locally(judge, dice, others, percent(last ? 90 : 100));
  const Gaps gaps = shrink(judge, budget);

  Restart result{Judge(study, cell, limits::replications, final_replications).ratio(gaps),
                 gaps.size()};
  std::ranges::copy(gaps, result.steps.begin());
  advance(budget - told);
  return result;
}

/// A search that grows its inputs can miss one of a few points, which is also easier to read.
Gaps with_small_inputs_tried(const Study& study, const Cell& cell, Gaps found, Count budget) {
  constexpr std::size_t largest = 5;
  const auto ratio_of = [&](const Gaps& gaps) {
    return Judge(study, cell, limits::replications, final_replications).ratio(gaps);
  };
  const Count trials = std::clamp<Count>(budget / (cell.random() ? 2000 : 100), 200, 4000);
  double highest = ratio_of(found);
  for (std::size_t points = 2; points <= largest; ++points) {
    Judge judge(study, cell, limits::replications + final_replications, search_replications);
    Dice dice = dice_for(study, cell, percents.size() * restarts_in_round + points);
    try_small_inputs(judge, dice, points, trials);
    const Gaps small = shrink(judge, judge.evaluations() + trials);
    const double ratio = ratio_of(small);
    if (ratio > highest * (small.size() < found.size() ? 1 - 1e-4 : 1 + 1e-4))
      std::tie(found, highest) = std::pair(small, std::max(highest, ratio));
  }
  return found;
}

/// The decoys make a long input, which has to be clearly worse to be worth reading.
Gaps with_decoys_tried(const Study& study, const Cell& cell, const Gaps& found) {
  if (study.window != WindowModel::next || !study.textbook || cell.random()) return found;
  Judge judge(study, cell, 0, 1);
  const Gaps decoys = play_decoys(judge, study.scale.break_even());
  return judge.ratio(decoys) > 1.001 * judge.ratio(found) ? decoys : found;
}

Finding measure(const Study& study, const Cell& cell, const Gaps& gaps) {
  auto instance = std::make_shared<const Instance>(instance_of(gaps, *study.rules));
  Study single = study;
  single.policies = {*cell.policy};
  single.lookaheads = {cell.lookahead};
  if (cell.noise) single.noises = {*cell.noise};
  const Runs runs(single, {[&](Count) { return instance; }}, {}, {.for_report = true});
  Finding finding{summarize(single, runs)[0], runs.traces()};
  finding.row.cell = cell;
  // What a search reports has to be a lower bound, so it is against a real schedule.
  if (Row& row = finding.row; !row.exact)
    row.ratio_max = row.ratio = row.cost / (row.optimum = row.best_found);
  finding.row.exact = true;
  return finding;
}

}  // namespace

std::vector<Finding> search(const Study& study, Count budget, const Workers& workers) {
  const std::vector<Cell> cells = cells_of(study);
  if (std::ssize(cells) > limits::searches) {
    refuse("the policies times the values of T are over the limit of {} searches",
           grouped(limits::searches));
  }
  constexpr std::size_t each = restarts_in_round;
  std::vector<std::size_t> all(cells.size() * each);
  std::iota(all.begin(), all.end(), 0);
  // By restart and then by cell, so that each process gets cheap and dear policies alike.
  std::stable_sort(all.begin(), all.end(),
                   [](std::size_t a, std::size_t b) { return a % each < b % each; });
  const std::span<const std::size_t> tasks = workers.team.share(all);
  const auto share_of = [&](Count percent) {
    return budget * percent / 100 / static_cast<Count>(each);
  };
  std::size_t total = 0;
  for (const Count percent : percents)
    total += tasks.size() * static_cast<std::size_t>(share_of(percent));
  std::atomic<std::size_t> done = 0;
  const auto advance = [&](Count runs) {
    workers.progress(done += static_cast<std::size_t>(runs), total);
  };
  std::vector<game::Strategy> strategies(study.lookaheads.size());
  parallel_for(strategies.size(),
               [&](std::size_t i) { strategies[i] = strategy_for(study, study.lookaheads[i]); });
  const auto strategy_of = [&](const Cell& cell) -> const game::Strategy& {
    return strategies[static_cast<std::size_t>(
        std::ranges::lower_bound(study.lookaheads, cell.lookahead) - study.lookaheads.begin())];
  };
  std::vector<std::vector<Restart>> found(cells.size());
  for (const Count percent : percents) {
    std::vector<Restart> restarts(all.size());
    parallel_for(tasks.size(), [&](std::size_t i) {
      const std::size_t cell = tasks[i] / each;
      restarts[tasks[i]] = restart(study, cells[cell], strategy_of(cells[cell]), found[cell],
                                   tasks[i] % each, share_of(percent), advance);
    });
    workers.team.merge(restarts);
    for (std::size_t i = 0; i < restarts.size(); ++i) found[i / each].push_back(restarts[i]);
  }
  std::vector<Gaps> worst(cells.size());
  parallel_for(cells.size(), [&](std::size_t i) {
    worst[i] =
        with_small_inputs_tried(study, cells[i], best_of(std::span(found[i]).last(each)), budget);
  });
  std::vector<Finding> findings;
  findings.reserve(cells.size());
  for (std::size_t i = 0; i < cells.size(); ++i)
    findings.push_back(measure(study, cells[i], with_decoys_tried(study, cells[i], worst[i])));
  return findings;
}

const Finding& highest(const std::vector<Finding>& findings) {
  return *std::ranges::max_element(findings, {}, [](const Finding& one) { return one.row.ratio; });
}

}  // namespace batchsim::worst
