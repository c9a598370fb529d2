#include "experiment/worst/search.hpp"

#include <algorithm>
#include <atomic>
#include <numeric>

#include "experiment/worst/strategies.hpp"
#include "model/error.hpp"
#include "model/limits.hpp"
#include "model/text.hpp"

namespace batchsim::worst {
namespace {

/// One restart for each: some faults need a long input, and others are found sooner in a short one.
constexpr std::array<std::size_t, 8> restart_sizes{most_points, 6,  most_points, 12,
                                                   most_points, 24, most_points, 48};

/// A randomized policy is searched on a few replications, and the restarts are compared on more.
/// Both come after any that a study can have.
constexpr Count search_replications = 64;
constexpr Count final_replications = 1024;

struct Restart {
  double ratio = 0;
  std::size_t size = 0;
  std::array<Release, most_points> gaps{};
};

Restart restart(const Study& study, const Cell& cell, std::size_t index, Count budget) {
  const std::size_t size = restart_sizes.at(index);
  const Count offset = static_cast<Count>(index) * search_replications;
  Judge judge(study, cell, limits::replications + final_replications + offset, search_replications);
  Dice dice(derive_seed(study.seed, index), study.scale.break_even(), cell.lookahead);
  const auto percent = [&](Count share) { return budget * share / 100; };

  judge.ratio({Release{}});
  play_adversary(judge, dice, cell.lookahead, size, percent(4));
  tune_motifs(judge, dice, size, percent(35));
  search_locally(judge, dice, size, percent(75));
  search_locally(judge, dice, most_points, percent(95));  // A short input may now grow.
  const Gaps gaps = shrink(judge, budget);

  Restart result{Judge(study, cell, limits::replications, final_replications).ratio(gaps),
                 gaps.size()};
  std::ranges::copy(gaps, result.gaps.begin());
  return result;
}

/// Of ratios that are all but equal, the one with the fewest points.
Gaps best_of(std::span<const Restart> restarts) {
  const double floor = std::ranges::max(restarts, {}, &Restart::ratio).ratio * (1 - 1e-4);
  const Restart best = std::ranges::min(restarts, {}, [&](const Restart& restart) {
    return std::tuple(restart.ratio < floor, restart.size, -restart.ratio);
  });
  return {best.gaps.begin(), best.gaps.begin() + static_cast<std::ptrdiff_t>(best.size)};
}

Finding measure(const Study& study, const Cell& cell, const Gaps& gaps) {
  const auto instance = std::make_shared<const Instance>(instance_of(gaps, *study.terms));
  Study single = study;
  single.policies = {*cell.policy};
  single.lookaheads = {cell.lookahead};
  if (cell.noise) single.noises = {*cell.noise};
  const Runs runs(single, {[&](Count) { return instance; }}, {}, {.for_report = true});
  Finding finding{summarize(single, runs)[0], runs.traces()};
  finding.row.cell = cell;
  return finding;
}

}  // namespace

std::vector<Finding> search(const Study& study, Count budget, const Workers& workers) {
  const std::vector<Cell> cells = cells_of(study);
  if (std::ssize(cells) > limits::searches) {
    refuse("the policies times the values of T are over the limit of {} searches",
           grouped(limits::searches));
  }
  constexpr std::size_t each = restart_sizes.size();
  std::vector<Restart> restarts(cells.size() * each);
  std::vector<std::size_t> all(restarts.size());
  std::iota(all.begin(), all.end(), 0);
  // By restart and then by cell, so that each process gets cheap and dear policies alike.
  std::ranges::stable_sort(all, {}, [](std::size_t task) { return task % each; });
  const std::span<const std::size_t> tasks = workers.team.share(all);
  std::atomic<std::size_t> done = 0;
  parallel_for(tasks.size(), [&](std::size_t i) {
    const std::size_t task = tasks[i];
    restarts[task] =
        restart(study, cells[task / each], task % each, budget / static_cast<Count>(each));
    workers.progress(++done, tasks.size());
  });
  workers.team.merge(restarts);

  std::vector<Finding> findings;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    findings.push_back(
        measure(study, cells[i], best_of(std::span(restarts).subspan(i * each, each))));
  }
  return findings;
}

const Finding& highest(const std::vector<Finding>& findings) {
  return *std::ranges::max_element(findings, {}, [](const Finding& one) { return one.row.ratio; });
}

}  // namespace batchsim::worst
