#include "study/recording.hpp"
#include "offline/replay.hpp"

namespace batchsim {

void Traces::choose_lane() {
  constexpr std::size_t points_in_trace = 25'000;
  constexpr std::size_t points_in_all_traces = 5'000'000;
  const std::vector<Lane>& lanes = instance->lanes;
  lane =
      static_cast<std::size_t>(std::ranges::max_element(lanes, {}, &Lane::orders) - lanes.begin());
  const std::span<const Release> points = lanes[lane].points();
  const std::size_t most = std::min(points_in_trace, points_in_all_traces / lists.size());
  if (most < points.size()) until = points[most].time;
}

void Traces::keep_the_optimum(const Lane& orders, Time break_even,
                              std::span<const Delivery> schedule) {
  Watchers watcher;
  watcher.trace = &lists.back();
  watcher.until = until;
  replay(orders, break_even, schedule, &watcher);
}

void Traces::merge(const Team& team) {
  if (team.size == 1) return;
  std::vector<std::size_t> sizes;
  for (const std::vector<Release>& list : lists) sizes.push_back(list.size());
  team.merge(sizes);
  for (std::size_t i = 0; i < sizes.size(); ++i) {
    lists[i].resize(sizes[i]);
    team.merge(lists[i]);
  }
}

}  // namespace batchsim
