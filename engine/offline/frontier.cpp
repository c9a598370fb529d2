#include "offline/frontier.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "base/error.hpp"
#include "base/parallel.hpp"
#include "offline/planner.hpp"
#include "offline/ruled_optimum.hpp"

namespace batchsim {

namespace {

/// A delivery cost at which no schedule of the lane can pay for one delivery more.
Cost above_any_delay(const Lane& lane) {
  const Time last = OpeningHours(lane.rules()).next(lane.points().back().time);
  const Cost delay = lane.orders() * (last - lane.points().front().time);
  if (to_double(delay) * static_cast<double>(lane.queue().size()) > 1e37)
    refuse("the orders are too many, over too long a time, for an exact frontier");
  return delay;
}

/// The optimum for `delivery_cost` that has the fewest deliveries. Delays are whole numbers, so
/// half a unit more for each delivery breaks every tie.
Tally fewest_at(const Lane& lane, Cost delivery_cost, WidePlanner& planner) {
  const Prices prices{2 * delivery_cost + Cost(1), 2};
  if (lane.rules().any()) return ruled_optimum(lane.queue(), prices);
  planner.reset(prices.delivery);
  for (const Release point : lane.points()) planner.add({point.time, 2 * point.count});
  return prices.of(planner.tally().deliveries, planner.tally().delay / 2 + lane.flow());
}

}  // namespace

Frontier::Frontier(std::span<const Lane> lanes) : lanes_(lanes) {
  WidePlanner planner({});
  Tally fewest;
  for (const Lane& lane : lanes) fewest += fewest_at(lane, above_any_delay(lane), planner);
  const Tally most = optimum_for(Cost{});
  known_ = {{fewest.deliveries, fewest.delay}, {most.deliveries, most.delay}};
}

Tally Frontier::optimum_for(Cost delivery_cost) const {
  WidePlanner planner({});
  check_stop();
  Tally total;
  for (const Lane& lane : lanes_) total += fewest_at(lane, delivery_cost, planner);
  return total;
}

Cost Frontier::least_delay(Count deliveries) {
  for (;;) {
    const auto above = known_.lower_bound(deliveries);
    if (above->first == deliveries) return above->second;
    const auto [few, long_delay] = *std::prev(above);
    const Cost slope = (long_delay - above->second) / (above->first - few);
    const Tally between = optimum_for(slope);
    if (between.deliveries > few) {
      known_.emplace(between.deliveries, between.delay);
    } else {  // No delivery in this stretch saves more than the mean, so all save the same.
      for (Count k = std::max(few, deliveries - 1); k < std::min(above->first, deliveries + 2);
           ++k) {
        known_.emplace(k, long_delay - (k - few) * slope);
      }
    }
  }
}

FrontierPoint Frontier::at(Count deliveries, Prices prices) {
  FrontierPoint point{prices.of(deliveries, least_delay(deliveries)), Cost{}, std::nullopt};
  if (deliveries < most()) point.cheapest = point.tally.delay - least_delay(deliveries + 1);
  if (deliveries > fewest()) point.dearest = least_delay(deliveries - 1) - point.tally.delay;
  return point;
}

std::vector<Count> Frontier::sample(Count size, Time break_even) {
  std::set<Count> chosen{fewest(), most()};
  if (most() - fewest() < size) {
    for (Count k = fewest(); k < most(); ++k) chosen.insert(k);
    return {chosen.begin(), chosen.end()};
  }
  const Tally best = optimum_for(1 * break_even);
  known_.emplace(best.deliveries, best.delay);
  for (const Count k : {best.deliveries - 1, best.deliveries, best.deliveries + 1}) {
    chosen.insert(std::clamp(k, fewest(), most()));
  }
  Count k = fewest();
  for (Count left = size - 1; left > 1; --left) {
    const auto from = static_cast<double>(k);
    const double step = std::pow(static_cast<double>(most()) / from, 1 / static_cast<double>(left));
    k = std::clamp<Count>(std::llround(from * step), k + 1, most() - left + 1);
    chosen.insert(k);
  }
  return {chosen.begin(), chosen.end()};
}

}  // namespace batchsim
