#include "study/results.hpp"

#include <algorithm>
#include <cmath>

#include "study/statistics.hpp"

namespace batchsim {
namespace {

class Summarizer {
 public:
  Summarizer(const Study& study, const Runs& runs, std::size_t group)
      : scale_(study.scale), runs_(runs), group_(group) {}

  Row row(std::size_t cell) const {
    Row row;
    row.cell = runs_.cells()[cell];
    if (group_ > 0) row.lane = runs_.lane_names()[group_ - 1];
    row.replications = runs_.varies(cell) ? runs_.replications() : 1;
    add_costs(cell, row);
    Count uncertified = 0;
    for (Count i = 0; i < row.replications; ++i) {
      const Outcome& outcome = runs_.run(cell, i, group_).outcome;
      row.longest_wait = std::max(row.longest_wait, scale_.in_units(outcome.longest_wait));
      row.forced += outcome.forced;
      uncertified += outcome.uncertified;
      row.exact = row.exact && runs_.optimum(i, group_).solution.exact();
    }
    if (row.cell.policy->certifies) row.uncertified = uncertified;
    add_service(cell, row);

    const std::vector<double> sample = ratios(cell, row.replications);
    row.ratio = mean_of(sample);
    row.ratio_max = std::ranges::max(sample);
    add_guarantee(cell, sample, row);
    if (sample.size() > 1 && std::isfinite(row.ratio)) {
      const double half = half_interval(sample);
      row.ratio_ci_low = row.ratio - half;
      row.ratio_ci_high = row.ratio + half;
    }
    return row;
  }

  /// `rows` are those of one T, from `first_cell` on.
  void rank(std::span<Row> rows, std::size_t first_cell) const {
    std::vector<double> sorted;
    for (const Row& row : rows) sorted.push_back(row.ratio);
    std::ranges::sort(sorted);
    const auto best =
        static_cast<std::size_t>(std::ranges::min_element(rows, {}, &Row::ratio) - rows.begin());
    for (std::size_t i = 0; i < rows.size(); ++i) {
      rows[i].rank = 1 + (std::ranges::lower_bound(sorted, rows[i].ratio) - sorted.begin());
      const Count pairs = std::max(rows[i].replications, rows[best].replications);
      if (i == best || pairs == 1 || !std::isfinite(rows[i].ratio)) continue;
      rows[i].p_value =
          paired_p_value(ratios(first_cell + i, pairs), ratios(first_cell + best, pairs));
    }
  }

 private:
  template <class Measure>
  std::vector<double> sample(std::size_t cell, Count size, Measure measure) const {
    std::vector<double> values;
    for (Count i = 0; i < size; ++i) {
      values.push_back(static_cast<double>(
          measure(runs_.run(cell, i, group_).outcome.tally, runs_.optimum(i, group_))));
    }
    return values;
  }

  std::vector<double> ratios(std::size_t cell, Count size) const {
    return sample(cell, size, [&](const Tally& run, const Runs::Optimum& optimum) {
      // Where deliveries are free, the optimum may cost nothing.
      const double least = optimum.solution.bound().cost_in_ticks();
      return run.cost_in_ticks() == least ? 1 : run.cost_in_ticks() / least;
    });
  }

  void add_costs(std::size_t cell, Row& row) const {
    const auto mean = [&](auto measure) {
      return mean_of(sample(cell, row.replications, measure));
    };
    row.deliveries = mean([](auto& run, auto&) { return run.deliveries; });
    row.trips = mean([](auto& run, auto&) { return run.trips; });
    row.cost_of_trips = mean([](auto& run, auto&) { return run.trip_cash; });
    row.cost_of_fines = mean([&](auto& run, auto&) { return scale_.money(run.only_fines()); });
    row.hired = mean([](auto& run, auto&) { return run.hired; });
    row.cost_of_vehicles = mean([](auto&, auto& optimum) { return optimum.cost_of_vehicles; });
    row.fleet_is_overloaded = runs_.optimum(0, group_).solution.overloaded;
    row.delay = mean([&](auto& run, auto&) { return scale_.in_units(run.waits); });
    row.cost = mean([&](auto& run, auto&) { return scale_.money(run); });
    row.cost_of_delay = mean([&](auto& run, auto&) { return scale_.money(run.only_delay()); });
    row.cost_of_deliveries =
        mean([&](auto& run, auto&) { return scale_.money(run.without_delay()); });
    row.orders = mean([](auto&, auto& optimum) { return optimum.orders; });
    row.optimum =
        mean([&](auto&, auto& optimum) { return scale_.money(optimum.solution.bound()); });
    row.optimum_fares = mean(
        [&](auto&, auto& optimum) { return scale_.money(optimum.solution.best.without_delay()); });
    row.optimum_delay =
        mean([&](auto&, auto& optimum) { return scale_.in_units(optimum.solution.best.waits); });
    row.best_found =
        mean([&](auto&, auto& optimum) { return scale_.money(optimum.solution.best); });
  }

  void add_service(std::size_t cell, Row& row) const {
    const auto mean = [&](auto measure) {
      std::vector<double> values;
      for (Count i = 0; i < row.replications; ++i)
        values.push_back(measure(i, runs_.run(cell, i, group_).outcome));
      return mean_of(values);
    };
    row.late = mean([](Count, const Outcome& run) { return static_cast<double>(run.late); });
    row.load = mean([](Count, const Outcome& run) { return run.load; });
    const Outcome& first = runs_.run(cell, 0, group_).outcome;
    if (first.vehicles > 0)
      row.fill = mean(
          [](Count, const Outcome& run) { return run.filled / static_cast<double>(run.vehicles); });
    row.wait_for_vehicle =
        mean([&](Count, const Outcome& run) { return scale_.in_units(run.wait_for_vehicle); }) /
        row.orders;
    if (first.time_owned > 0)
      row.utilisation = mean([](Count, const Outcome& run) {
        return run.time_owned > 0 ? run.time_away / run.time_owned : 0;
      });
    row.left_closed = first.left_closed;
    row.overloaded = first.overloaded;
    if (const Tally& shipped = runs_.optimum(0, group_).history;
        shipped.deliveries > 0 && !row.cell.policy->replays_history())
      row.saving = scale_.money(shipped) - row.cost;
    for (std::size_t k = 0; k < runs_.percentiles().size(); ++k)
      row.waits.push_back(mean([&](Count i, const Outcome&) {
        return scale_.in_units(runs_.waits(cell, i, group_)[k]);
      }));
  }

  /// Alarms round up, so a guarantee allows one tick more for each order. Where a run has used some
  /// of that, the row's guarantee includes it, or is withdrawn if it is more than a trace.
  void add_guarantee(std::size_t cell, const std::vector<double>& ratios, Row& row) const {
    constexpr double trace = 1e-6;
    double stated = 0;
    for (Count i = 0; i < row.replications; ++i)
      stated = std::max(stated, runs_.run(cell, i, group_).guarantee);
    if (stated == Runs::Run::no_guarantee || row.uncertified > 0) return;
    row.guarantee = stated;
    for (Count i = 0; i < row.replications && !row.cell.policy->is_randomized(); ++i) {
      const Runs::Optimum& best = runs_.optimum(i, group_);
      const double ratio = ratios[static_cast<std::size_t>(i)];
      const double ticks = best.weight / best.solution.bound().cost_in_ticks();
      if (ratio <= stated || ratio > stated + ticks + 1e-15) continue;
      if (row.guarantee) row.guarantee = std::max(*row.guarantee, ratio);
      row.coarse_ticks = row.coarse_ticks || ratio > stated + trace;
      if (row.coarse_ticks) row.guarantee.reset();
    }
  }

  const Scale& scale_;
  const Runs& runs_;
  std::size_t group_;
};

}  // namespace

std::vector<Row> summarize(const Study& study, const Runs& runs) {
  const std::size_t policies = study.policies.size();
  std::vector<Row> rows;
  rows.reserve(runs.cells().size() * (runs.lane_names().size() + 1));
  for (std::size_t group = 0; group <= runs.lane_names().size(); ++group) {
    const Summarizer summarizer(study, runs, group);
    for (std::size_t first = 0; first < runs.cells().size(); first += policies) {
      for (std::size_t i = 0; i < policies; ++i) rows.push_back(summarizer.row(first + i));
      summarizer.rank(std::span(rows).last(policies), first);
    }
  }
  return rows;
}

void sort_by_rank(const Study& study, std::vector<Row>& rows) {
  for (std::size_t first = 0; first < rows.size(); first += study.policies.size()) {
    std::ranges::stable_sort(std::span(rows).subspan(first, study.policies.size()), {}, &Row::rank);
  }
}

}  // namespace batchsim
