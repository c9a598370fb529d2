#include "study/runs.hpp"

#include <algorithm>
#include <atomic>
#include <numeric>

#include "base/error.hpp"
#include "base/text.hpp"
#include "model/limits.hpp"
#include "offline/replay.hpp"

namespace batchsim {
namespace {

constexpr std::size_t lane_chunks = 64;
constexpr std::size_t lanes_in_report = 40;

/// Adds up `compute(lane)`, in an order that does not depend on the threads.
template <class Compute>
auto sum_over_lanes(std::size_t lanes, bool in_order, Compute compute) {
  using Result = decltype(compute(lanes));
  std::vector<Result> sums(std::min(lanes, lane_chunks));
  const auto add_chunk = [&](std::size_t chunk) {
    Result sum;
    for (std::size_t lane = lanes * chunk / sums.size(); lane < lanes * (chunk + 1) / sums.size();
         ++lane) {
      check_stop();
      sum += compute(lane);
    }
    sums[chunk] = std::move(sum);
  };
  for (std::size_t chunk = 0; in_order && chunk < sums.size(); ++chunk) add_chunk(chunk);
  if (!in_order) parallel_for(sums.size(), add_chunk);
  for (std::size_t chunk = 1; chunk < sums.size(); ++chunk) sums[0] += sums[chunk];
  return std::move(sums[0]);
}

struct RunWithWaits {
  Runs::Run run;
  WaitHistogram waits;

  void operator+=(const RunWithWaits& other) {
    run += other.run;
    waits += other.waits;
  }
};

}  // namespace

Runs::Run& Runs::Run::operator+=(const Run& other) {
  outcome += other.outcome;
  guarantee = std::max(guarantee, other.guarantee);
  return *this;
}

Runs::Optimum& Runs::Optimum::operator+=(const Optimum& other) {
  solution += other.solution;
  orders += other.orders;
  weight += other.weight;
  history += other.history;
  return *this;
}

Runs::Runs(const Study& study, const InstanceSource& source, const Workers& workers,
           const Recording& recording)
    : cells_(cells_of(study)), random_(source.random), percentiles_(study.percentiles) {
  for (std::size_t cell = 0; cell < cells_.size(); ++cell) {
    if (varies(cell)) replications_ = study.replications;
  }
  const bool keeps_first = !random_ || study.by_lane || recording.log || recording.for_report;
  const std::shared_ptr<const Instance> first = keeps_first ? source.instance(0) : nullptr;
  if (first && first->named_lanes) choose_lanes(study, *first, recording.for_report);
  if (recording.for_report) {
    for (const int percent : report_percentiles) percentiles_.push_back({percent});
    traces_.instance = first;
  }
  std::vector<Task> all = lay_out(study);
  if (recording.for_report) traces_.choose_lane();
  if (recording.log) {
    std::erase_if(all, [](const Task& task) { return task.cell && task.replication == 0; });
    for (std::size_t cell = 0; cell < cells_.size() && workers.team.rank == 0; ++cell)
      run_lanes(study, {0, cell}, *first, &recording);
  }
  const std::span<const Task> tasks = workers.team.share(all);

  std::vector<std::size_t> starts;  // Where the tasks of each instance start.
  for (std::size_t i = 0; i < tasks.size(); ++i) {
    if (i == 0 || (random_ && tasks[i].replication != tasks[i - 1].replication))
      starts.push_back(i);
  }
  starts.push_back(tasks.size());
  std::atomic<std::size_t> done = 0;
  parallel_for(starts.size() - 1, [&](std::size_t i) {
    const Count replication = random_ ? tasks[starts[i]].replication : 0;
    const auto instance = first && replication == 0 ? first : source.instance(replication);
    if (groups() > 1 && instance->stops().size() != first->stops().size())
      refuse("a lane has no orders in some replication, so the lanes cannot be shown apart");
    parallel_for(starts[i + 1] - starts[i], [&](std::size_t index) {
      const Task& task = tasks[starts[i] + index];
      task.cell ? run_lanes(study, task, *instance, nullptr)
                : solve_lanes(study, task.replication, *instance);
      workers.progress(++done, tasks.size());
    });
  });
  workers.team.merge(runs_);
  workers.team.merge(waits_);
  workers.team.merge(optima_);
  traces_.merge(workers.team);
}

void Runs::choose_lanes(const Study& study, const Instance& instance, bool for_report) {
  if (!study.by_lane && !for_report) return;
  std::vector<const Lane*> lanes;
  const bool by_stop = study.has(Feature::fleet) && !study.has(Feature::routes);
  for (const Lane& lane : instance.lanes) {
    if (by_stop) first_stops_.push_back(lanes.size());
    for (const Lane& part : by_stop ? lane.stops() : std::span(&lane, 1)) lanes.push_back(&part);
  }
  std::vector<std::size_t> chosen(lanes.size());
  std::iota(chosen.begin(), chosen.end(), 0);
  if (!study.by_lane) {
    std::stable_sort(chosen.begin(), chosen.end(), [&](std::size_t a, std::size_t b) {
      return lanes[a]->orders() > lanes[b]->orders();
    });
    const Count room =
        std::min(limits::result_rows, limits::runs / replications_) / std::ssize(cells_) - 1;
    chosen.resize(std::min(
        {chosen.size(), lanes_in_report, static_cast<std::size_t>(std::max<Count>(0, room))}));
  }
  group_of_lane_.resize(lanes.size());
  for (const std::size_t lane : chosen) {
    lane_names_.push_back(lanes[lane]->name());
    group_of_lane_[lane] = static_cast<std::uint32_t>(lane_names_.size());
  }
}

/// Gives each distinct run its place, and lists them by replication.
std::vector<Runs::Task> Runs::lay_out(const Study& study) {
  const Count rows = std::ssize(cells_) * static_cast<Count>(groups());
  if (rows > limits::result_rows || rows * replications_ > limits::runs) {
    refuse("{} of {} are over the limit of {} rows and {} runs", counted(rows, "row"),
           counted(replications_, "replication"), grouped(limits::result_rows),
           grouped(limits::runs));
  }
  std::vector<Task> tasks;
  for (Count i = 0; i < (random_ ? replications_ : 1); ++i) tasks.push_back({i, std::nullopt});
  optima_.resize(tasks.size() * groups());
  const std::size_t policies = study.policies.size();
  const std::size_t for_each_noise = policies * study.lookaheads.size();
  std::size_t runs = 0;
  std::size_t lists = 0;
  for (std::size_t cell = 0; cell < cells_.size(); ++cell) {
    const PolicyType& type = *cells_[cell].policy->type;
    std::size_t twin = type.foresight == Foresight::none ? cell % for_each_noise : cell;
    if (type.sight == Sight::none) twin -= twin % for_each_noise / policies * policies;
    first_run_.push_back(twin < cell ? first_run_[twin] : runs);
    traces_.list_of_cell.push_back(twin < cell ? traces_.list_of_cell[twin] : lists++);
    for (Count i = 0; twin == cell && i < (varies(cell) ? replications_ : 1); ++i, ++runs)
      tasks.push_back({i, cell});
  }
  if (traces_.instance) traces_.lists.resize(lists + 1);
  runs_.resize(runs * groups());
  waits_.resize(runs_.size() * percentiles_.size());
  std::stable_sort(tasks.begin(), tasks.end(),
                   [](const Task& a, const Task& b) { return a.replication < b.replication; });
  return tasks;
}

void Runs::solve_lanes(const Study& study, Count replication, const Instance& instance) {
  const Time break_even = study.scale.break_even();
  const Count orders = instance.orders();
  const std::size_t first = optimum_index(replication);
  optima_[first] = sum_over_lanes(instance.lanes.size(), false, [&](std::size_t index) {
    const Lane& lane = instance.lanes[index];
    const bool traced = traces_.covers(replication, index);
    std::vector<Delivery> schedule;
    Optimum optimum{solve(lane, break_even, share_of(study.node_budget, lane, orders),
                          traced || !first_stops_.empty() ? &schedule : nullptr),
                    lane.orders(), lane.weight()};
    if (traced) traces_.keep_the_optimum(lane, break_even, schedule);
    if (study.has(Feature::history)) optimum.history = replay(lane, break_even).tally;
    if (first_stops_.empty() && group_of(index) > 0) optima_[first + group_of(index)] = optimum;
    if (first_stops_.empty()) return optimum;
    // A lane of a fleet has no optimum of its own, and is set against its part of the best
    // schedule.
    LaneShares best(lane);
    LaneShares shipped(lane);
    replay(lane, break_even, schedule, &best);
    if (study.has(Feature::history)) replay(lane, break_even, &shipped);
    for (std::size_t stop = 0; stop < lane.stops().size(); ++stop) {
      if (const Lane& own = lane.stops()[stop]; group_of(index, stop) > 0)
        optima_[first + group_of(index, stop)] = {
            {best.of(stop).outcome.tally, Cost(optimum.solution.exact() ? 0 : 1)},
            own.orders(),
            own.weight(),
            shipped.of(stop).outcome.tally};
    }
    return optimum;
  });
  optima_[first].cost_of_vehicles = cost_of_vehicles(instance, *study.rules).value_or(0);
}

void Runs::run_lanes(const Study& study, const Task& task, const Instance& instance,
                     const Recording* logged) {
  const std::size_t index = task.cell.value_or(0);
  const Cell& cell = cells_[index];
  const auto keep = [&, first = run_index(index, task.replication)](std::size_t group,
                                                                    const RunWithWaits& result) {
    runs_[first + group] = result.run;
    for (std::size_t k = 0; k < percentiles_.size(); ++k)
      waits_[(first + group) * percentiles_.size() + k] = result.waits.percentile(percentiles_[k]);
  };
  keep(0, sum_over_lanes(instance.lanes.size(), logged != nullptr, [&](std::size_t number) {
         const Lane& lane = instance.lanes[number];
         RunWithWaits result;
         Watchers watchers;
         if (logged != nullptr) watchers.log = logged->log(cell, instance, lane);
         if (!percentiles_.empty()) watchers.waits.emplace(lane, result.waits);
         if (!first_stops_.empty()) watchers.stops.emplace(lane);
         if (traces_.covers(task.replication, number)) {
           watchers.trace = &traces_.lists[traces_.list_of_cell[index]];
           watchers.trace->clear();
           watchers.until = traces_.until;
         }
         result.run = {run_cell(study, cell, instance, {task.replication, number},
                                watchers.any() ? &watchers : nullptr),
                       guarantee_of(study, cell, lane).value_or(Run::no_guarantee)};
         if (!watchers.stops && group_of(number) > 0) keep(group_of(number), result);
         for (std::size_t stop = 0; watchers.stops && stop < lane.stops().size(); ++stop) {
           const LaneShares::Share& own = watchers.stops->of(stop);
           if (group_of(number, stop) > 0)
             keep(group_of(number, stop), {{own.outcome, Run::no_guarantee}, own.waits});
         }
         return result;
       }));
}

std::size_t Runs::run_index(std::size_t cell, Count replication) const {
  return (first_run_[cell] + static_cast<std::size_t>(varies(cell) ? replication : 0)) * groups();
}

std::size_t Runs::optimum_index(Count replication) const {
  return static_cast<std::size_t>(random_ ? replication : 0) * groups();
}

const Runs::Run& Runs::run(std::size_t cell, Count replication, std::size_t group) const {
  return runs_[run_index(cell, replication) + group];
}

std::span<const Time> Runs::waits(std::size_t cell, Count replication, std::size_t group) const {
  return std::span(waits_).subspan((run_index(cell, replication) + group) * percentiles_.size(),
                                   percentiles_.size());
}

const Runs::Optimum& Runs::optimum(Count replication, std::size_t group) const {
  return optima_[optimum_index(replication) + group];
}

}  // namespace batchsim
