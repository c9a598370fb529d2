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

constexpr std::size_t restarts_in_round = 4;
constexpr Count percent_to_explore = 75;

/// A randomized policy is searched on a few replications, and the restarts are compared on more.
/// Both come after any that a study can have.
constexpr Count search_replications = 64;
constexpr Count final_replications = 1024;

struct Restart {
  double ratio = 0;
  std::size_t size = 0;
  std::array<Release, most_points> gaps{};
};

/// Without `start` it explores; with it, it polishes that input.
Restart restart(const Study& study, const Cell& cell, std::size_t index, Count budget,
                const Gaps* start) {
  const Count offset = static_cast<Count>(index) * search_replications;
  Judge judge(study, cell, limits::replications + final_replications + offset, search_replications);
  // Half of the explorers ignore the seed, so that no seed starts its polishing from worse than
  // theirs.
  Dice dice(derive_seed(index < restarts_in_round / 2 ? 0 : study.seed, index),
            study.scale.break_even(), cell.lookahead + study.terms->ready_after());
  const auto percent = [&](Count share) { return budget * share / 100; };

  judge.ratio(start != nullptr ? *start : Gaps(1));
  if (start == nullptr) {
    play_adversary(judge, dice, cell.lookahead + study.terms->ready_after(), percent(2));
    tune_motifs(judge, dice, percent(88));
  }
  search_locally(judge, dice, percent(start != nullptr ? 90 : 100));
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
  auto instance = std::make_shared<const Instance>(instance_of(gaps, *study.terms));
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
  constexpr std::size_t each = restarts_in_round;
  std::vector<std::size_t> all(cells.size() * each);
  std::iota(all.begin(), all.end(), 0);
  // By restart and then by cell, so that each process gets cheap and dear policies alike.
  std::stable_sort(all.begin(), all.end(),
                   [](std::size_t a, std::size_t b) { return a % each < b % each; });
  const std::span<const std::size_t> tasks = workers.team.share(all);
  std::atomic<std::size_t> done = 0;
  std::vector<Gaps> best(cells.size());
  for (const bool explores : {true, false}) {
    const Count share = budget * (explores ? percent_to_explore : 100 - percent_to_explore) / 100 /
                        static_cast<Count>(each);
    std::vector<Restart> restarts(all.size());
    parallel_for(tasks.size(), [&](std::size_t i) {
      const std::size_t cell = tasks[i] / each;
      restarts[tasks[i]] = restart(study, cells[cell], tasks[i] % each + (explores ? 0 : each),
                                   share, explores ? nullptr : &best[cell]);
      workers.progress(++done, 2 * tasks.size());
    });
    workers.team.merge(restarts);
    for (std::size_t i = 0; i < cells.size(); ++i)
      best[i] = best_of(std::span(restarts).subspan(i * each, each));
  }
  std::vector<Finding> findings;
  findings.reserve(cells.size());
  for (std::size_t i = 0; i < cells.size(); ++i)
    findings.push_back(measure(study, cells[i], best[i]));
  return findings;
}

const Finding& highest(const std::vector<Finding>& findings) {
  return *std::ranges::max_element(findings, {}, [](const Finding& one) { return one.row.ratio; });
}

}  // namespace batchsim::worst
