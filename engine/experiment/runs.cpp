#include "experiment/runs.hpp"

#include <algorithm>
#include <atomic>

#include "model/error.hpp"
#include "model/limits.hpp"
#include "model/text.hpp"

namespace batchsim {
namespace {

constexpr std::size_t lane_chunks = 64;

/// Puts the total in `groups[0]`, and each lane's result after it if there is room.
template <class Result, class Compute>
void over_lanes(std::size_t lanes, std::span<Result> groups, Compute compute) {
  std::vector<Result> sums(std::min(lanes, lane_chunks));
  parallel_for(sums.size(), [&](std::size_t chunk) {
    Result sum;
    for (std::size_t lane = lanes * chunk / sums.size(); lane < lanes * (chunk + 1) / sums.size();
         ++lane) {
      const Result result = compute(lane);
      if (groups.size() > 1) groups[lane + 1] = result;
      sum += result;
    }
    sums[chunk] = sum;
  });
  for (const Result& sum : sums) groups[0] += sum;
}

}  // namespace

Runs::Optimum& Runs::Optimum::operator+=(const Optimum& other) {
  solution += other.solution;
  orders += other.orders;
  return *this;
}

Runs::Runs(const Study& study, const InstanceSource& source, const Workers& workers)
    : cells_(cells_of(study)), policies_(study.policies.size()), random_(source.random) {
  for (std::size_t cell = 0; cell < policies_; ++cell) {
    if (varies(cell)) replications_ = study.replications;
  }
  const std::shared_ptr<const Instance> fixed = random_ ? nullptr : source.instance(0);
  if (study.by_lane && fixed && fixed->named_lanes) {
    for (const Lane& lane : fixed->lanes) lane_names_.push_back(lane.name());
  }
  const std::vector<Task> all = lay_out();
  const std::span<const Task> tasks = workers.team.share(all);

  std::vector<std::size_t> starts;  // Of the tasks of each instance.
  for (std::size_t i = 0; i < tasks.size(); ++i) {
    if (i == 0 || (random_ && tasks[i].replication != tasks[i - 1].replication))
      starts.push_back(i);
  }
  starts.push_back(tasks.size());
  std::atomic<std::size_t> done = 0;
  workers.run([&] {
    parallel_for(starts.size() - 1, [&](std::size_t i) {
      const auto instance = fixed ? fixed : source.instance(tasks[starts[i]].replication);
      parallel_for(starts[i + 1] - starts[i], [&](std::size_t task) {
        perform(study, tasks[starts[i] + task], *instance);
        workers.progress(++done, tasks.size());
      });
    });
  });
  workers.team.merge(outcomes_);
  workers.team.merge(optima_);
}

/// Gives each distinct run its place, and lists them by replication.
std::vector<Runs::Task> Runs::lay_out() {
  const Count rows = std::ssize(cells_) * static_cast<Count>(groups());
  if (rows > limits::result_rows || rows * replications_ > limits::runs) {
    refuse("{} of {} are over the limit of {} rows and {} runs", counted(rows, "row"),
           counted(replications_, "replication"), grouped(limits::result_rows),
           grouped(limits::runs));
  }
  std::vector<Task> tasks;
  for (Count i = 0; i < (random_ ? replications_ : 1); ++i) tasks.push_back({i, std::nullopt});
  optima_.resize(tasks.size() * groups());
  std::size_t runs = 0;
  for (std::size_t cell = 0; cell < cells_.size(); ++cell) {
    const bool repeats = cell >= policies_ && cells_[cell].policy->type->sight == Sight::none;
    first_run_.push_back(repeats ? first_run_[cell % policies_] : runs);
    for (Count i = 0; !repeats && i < (varies(cell) ? replications_ : 1); ++i, ++runs)
      tasks.push_back({i, cell});
  }
  outcomes_.resize(runs * groups());
  std::ranges::stable_sort(tasks, {}, &Task::replication);
  return tasks;
}

void Runs::perform(const Study& study, const Task& task, const Instance& instance) {
  const std::size_t lanes = instance.lanes.size();
  if (task.cell) {
    const auto results =
        std::span(outcomes_).subspan(outcome_index(*task.cell, task.replication), groups());
    over_lanes(lanes, results, [&](std::size_t lane) {
      return run_cell(study, cells_[*task.cell], instance, {task.replication, lane});
    });
    return;
  }
  const Count orders = instance.orders();
  over_lanes(lanes, std::span(optima_).subspan(optimum_index(task.replication), groups()),
             [&](std::size_t index) {
               const Lane& lane = instance.lanes[index];
               return Optimum{
                   solve(lane, study.scale.break_even(), share_of(study.node_budget, lane, orders)),
                   lane.orders()};
             });
}

std::size_t Runs::outcome_index(std::size_t cell, Count replication) const {
  return (first_run_[cell] + static_cast<std::size_t>(varies(cell) ? replication : 0)) * groups();
}

std::size_t Runs::optimum_index(Count replication) const {
  return static_cast<std::size_t>(random_ ? replication : 0) * groups();
}

const Outcome& Runs::outcome(std::size_t cell, Count replication, std::size_t group) const {
  return outcomes_[outcome_index(cell, replication) + group];
}

const Runs::Optimum& Runs::optimum(Count replication, std::size_t group) const {
  return optima_[optimum_index(replication) + group];
}

}  // namespace batchsim
