// An order's cost never falls with time. So once a later start of the last batch is as good as an
// earlier one it stays so, and the starts that may still win form a deque.
#include "offline/fleet/fines_optimum.hpp"

#include <deque>
#include <utility>

#include "base/parallel.hpp"

namespace batchsim::fleet {
namespace {

struct Start {
  std::size_t place = 0;
  Cost cost;             // The least cost of the parcels before this one.
  std::size_t from = 0;  // The first end for which it beats the start before it.
};

/// The first end, from `end` on, for which `later` is as good; or one past the last.
std::size_t takeover(const PricedQueue& queue, const Start& earlier, const Start& later,
                     std::size_t end) {
  const std::size_t last = queue.longest_from(earlier.place);
  const auto wins = [&](std::size_t at) {
    return at > last ||
           later.cost <= earlier.cost + queue.waiting(earlier.place, later.place, queue.ready(at));
  };
  std::size_t stride = 1;
  while (!wins(end + stride - 1)) end += std::exchange(stride, 2 * stride);
  for (stride /= 2; stride > 0; stride /= 2) end += wins(end + stride - 1) ? 0 : stride;
  return end;
}

}  // namespace

std::vector<Delivery> fines_optimum(const PricedQueue& queue) {
  std::deque<Start> starts(1);
  std::vector<std::uint32_t> best_start(queue.size() + 1);
  for (std::size_t end = 1; end <= queue.size(); ++end) {
    check_stop(end);
    while (starts.size() > 1 && starts[1].from <= end) starts.pop_front();
    const Start best = starts.front();
    best_start[end] = static_cast<std::uint32_t>(best.place);
    Start next{end, best.cost + queue.price(best.place, end) +
                        queue.waiting(best.place, end, queue.ready(end))};
    for (; !starts.empty(); starts.pop_back()) {
      const std::size_t first = std::max(end + 1, starts.back().from);
      next.from = takeover(queue, starts.back(), next, first);
      if (next.from > first) break;
    }
    if (next.from <= queue.size() || starts.empty()) starts.push_back(next);
  }
  std::vector<Delivery> schedule;
  for (std::size_t end = queue.size(); end > 0; end = best_start[end])
    schedule.push_back(queue.delivery(best_start[end], end, queue.ready(end)));
  std::ranges::reverse(schedule);
  return schedule;
}

}  // namespace batchsim::fleet
