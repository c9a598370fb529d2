#include "offline/shaped_optimum.hpp"

#include <deque>

#include "base/parallel.hpp"

namespace batchsim {

/// Once a later start of the last batch beats an earlier one, it does so for every longer prefix.
/// So each start is the best for one range of prefixes, and a search finds where that begins.
std::vector<ShapedPrefix> plan_shaped_prefixes(std::span<const Release> points,
                                               const DelayShape& shape, Cost delivery,
                                               std::size_t pending, Time now) {
  struct Start {
    std::size_t point;
    std::size_t best_from;  // The shortest prefix for which it is the best.
  };
  std::vector<ShapedPrefix> best(points.size() + 1);
  const auto leaves = [&](std::size_t end) { return std::max(now, points[end - 1].time); };
  std::deque<Start> starts{{0, pending}};
  for (std::size_t end = pending;; ++end) {
    check_stop(16 * end - 1);
    while (starts.size() > 1 && starts[1].best_from <= end) starts.pop_front();
    const std::size_t first = starts[0].point;
    best[end] = {
        best[first].cost + delivery + shape.of(points.first(end).subspan(first), leaves(end)),
        first};
    if (end == points.size()) return best;

    const auto beats = [&](const Start& rival, std::size_t prefix) {
      return best[end].cost - best[rival.point].cost <
             shape.added_by(points.first(end).subspan(rival.point), points[end].time,
                            leaves(prefix));
    };
    const auto begins = [&](const Start& start) { return std::max(start.best_from, end + 1); };
    while (!starts.empty() && beats(starts.back(), begins(starts.back()))) starts.pop_back();
    std::size_t loses = starts.empty() ? end : begins(starts.back());
    std::size_t wins = loses + 1;
    for (std::size_t step = 2;
         !starts.empty() && wins <= points.size() && !beats(starts.back(), wins); step *= 2)
      wins = std::min((loses = wins) + step, points.size() + 1);
    while (wins - loses > 1) {
      const std::size_t middle = (loses + wins) / 2;
      (beats(starts.back(), middle) ? wins : loses) = middle;
    }
    if (wins <= points.size()) starts.push_back({end, wins});
  }
}

std::vector<Delivery> shaped_optimum(std::span<const Release> points, const DelayShape& shape,
                                     Cost delivery) {
  const std::vector<ShapedPrefix> best =
      plan_shaped_prefixes(points, shape, delivery, 1, points[0].time);
  std::vector<Delivery> schedule;
  for (std::size_t end = points.size(); end > 0; end = best[end].last_batch_starts) {
    Delivery& batch = schedule.emplace_back(Delivery{points[end - 1].time, 0, {}});
    for (const auto [time, count] : points.first(end).subspan(best[end].last_batch_starts)) {
      batch.orders += count;
      batch.delay += count * (batch.time - time);
    }
  }
  std::ranges::reverse(schedule);
  return schedule;
}

}  // namespace batchsim
