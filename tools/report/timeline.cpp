#include "report/timeline.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "offline/solve.hpp"
#include "output/result_tables.hpp"
#include "report/svg.hpp"

namespace batchsim::report {
namespace {

constexpr std::size_t deliveries_in_close_up = 12;

/// Collects a run's deliveries.
struct Deliveries final : Observer {
  void decided(Wake /*wake*/, const View& view, const Decision& decision,
               const Policy& /*policy*/) override {
    if (decision.delivers()) list.push_back({view.now, view.pending_orders});
  }
  std::vector<Release> list;
};

/// In bins from the timeline's start.
double position(const Timeline& timeline, Time time) {
  return to_double(time - timeline.from) / to_double(timeline.to - timeline.from) * Timeline::bins;
}

bool inside(double position) { return position >= 0 && position < Timeline::bins; }

Timeline::Track track_of(const Timeline& timeline, std::string name,
                         std::span<const Release> points, std::span<const Release> deliveries) {
  Timeline::Track track{std::move(name)};
  std::vector<Count> steps(Timeline::bins + 1);  // The change in pending orders before each bin.
  const auto change = [&](Release event, Count sign) {
    const double at = position(timeline, event.time);
    if (at < 0) steps[0] += sign * event.count;
    if (!inside(at)) return;
    const auto bin = static_cast<std::size_t>(at);
    steps[bin + 1] += sign * event.count;
    track.pending[bin] +=
        static_cast<double>(sign * event.count) * (static_cast<double>(bin + 1) - at);
    track.deliveries[bin] += sign < 0 ? 1 : 0;
  };
  for (const Release point : points) change(point, 1);
  for (const Release delivery : deliveries) change(delivery, -1);
  Count level = 0;
  for (std::size_t bin = 0; bin < Timeline::bins; ++bin) {
    level += steps[bin];
    const double mean = track.pending[bin] + static_cast<double>(level);
    track.pending[bin] = mean < 1e-6 ? 0 : mean;
  }
  return track;
}

}  // namespace

std::vector<Timeline> trace_timelines(const Study& study, std::span<const Cell> cells,
                                      const Instance& instance) {
  const auto busiest = std::ranges::max_element(instance.lanes, {}, &Lane::orders);
  std::vector<Release> jobs;  // With two stages, an order is pending from its release on too.
  for (const Job& job : busiest->jobs()) jobs.push_back({job.release, 1});
  const std::span<const Release> points = jobs.empty() ? busiest->points() : jobs;
  const Time break_even = study.scale.break_even();
  std::vector<Delivery> schedule;
  const bool exact = solve(*busiest, break_even,
                           share_of(study.node_budget, *busiest, instance.orders()), &schedule)
                         .exact();

  const std::string best_name = exact ? "optimum" : "best schedule found";
  const std::string what =
      instance.named_lanes
          ? fmt::format("The busiest lane, {}", shorten(output::lane_title(busiest->name()), 60))
          : "All the orders";
  std::vector<Deliveries> runs(cells.size() + 1);  // The last is the optimum.
  for (std::size_t i = 0; i < cells.size(); ++i) {
    run_cell(study, cells[i], instance,
             {0, static_cast<std::size_t>(busiest - instance.lanes.begin())}, &runs[i]);
  }
  for (const Delivery& delivery : schedule)
    runs.back().list.push_back({delivery.time, delivery.orders});
  const Time first = points.front().time;
  Time last = first + break_even / 100;
  for (const Deliveries& run : runs) last = std::max(last, run.list.back().time);
  std::vector<Timeline> timelines{{what, first, last + (last - first) / 100}};
  if (schedule.size() > 3 * deliveries_in_close_up) {
    const std::size_t middle = schedule.size() / 2;
    timelines.push_back({"A stretch from the middle, close up", schedule[middle].time + Time(1),
                         schedule[middle + deliveries_in_close_up].time + break_even / 10});
  }
  for (Timeline& timeline : timelines) {
    for (const Release point : points) {
      if (const double at = position(timeline, point.time); inside(at))
        timeline.released[static_cast<std::size_t>(at)] += point.count;
    }
    for (std::size_t i = 0; i < runs.size(); ++i) {
      const std::string name = i < cells.size() ? cells[i].policy->label : best_name;
      timeline.tracks.push_back(track_of(timeline, name, points, runs[i].list));
    }
    const double step = study.scale.in_units(timeline.to - timeline.from) / Timeline::bins;
    timeline.caption += fmt::format(", in steps of {}.", output::with_unit(step, study.scale));
  }
  return timelines;
}

}  // namespace batchsim::report
