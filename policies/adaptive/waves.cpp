#include "adaptive/waves.hpp"

#include <algorithm>

namespace batchsim::policies {
namespace {

struct NextWave {
  Time time;
  Count later = 0;  ///< The waves after it, before the dock closes.
};

/// The first wave from `time` on.
NextWave wave_from(Time time, const DockCalendar* calendar, Time gap) {
  if (calendar == nullptr) return {time, INT32_MAX};
  const DockCalendar::Stretch stretch = calendar->around(time);
  const Count later = (stretch.closes - std::max(time, stretch.opens)).ticks() / gap.ticks();
  return {stretch.closes - Time(later * gap.ticks()), later};
}

}  // namespace

Time Waves::next_chance(const RouteView& view, std::size_t lane, Time gap) const {
  const DockCalendar* calendar = view.fleet[lane].rules.calendar;
  const NextWave now = wave_from(view.now, calendar, gap);
  const auto is_busier = [&](std::size_t other) {
    return std::tie(weights_[other], view.lanes[lane].name) >
           std::tie(weights_[lane], view.lanes[other].name);
  };
  const Count turn = std::ranges::count_if(view.pending, is_busier) / view.vehicles;
  if (turn < now.later) return view.now + gap;
  return wave_from(view.now + Time(now.later * gap.ticks() + 1), calendar, gap).time;
}

RouteDecision Waves::decide_trip(const RouteView& view) {
  weights_.resize(view.lanes.size());
  for (; seen_ < view.released; ++seen_)
    weights_[view.known[seen_].lane] += view.known[seen_].count;
  Time alarm = never;
  std::optional<std::size_t> chosen;
  Cost most;
  for (const std::size_t number : view.pending) {
    const RouteLane& lane = view.lanes[number];
    const DockCalendar* calendar = view.fleet[number].rules.calendar;
    const Time gap = std::max(view.fleet[number].round_trip, Time(1));
    // No wave before this one can find the lane worth a delivery.
    Time ripe = lane.when_delay_reaches(lane.stop, view.now) - gap;
    if (calendar != nullptr)
      ripe = std::min(ripe, calendar->around(view.now).closes -
                                Time(std::min(std::ssize(view.pending) / view.vehicles,
                                              never.ticks() / 4 / gap.ticks()) *
                                     gap.ticks()));
    alarm = std::min(alarm, wave_from(std::max(ripe, view.now + Time(1)), calendar, gap).time);
    if (view.free_vehicles() == 0 || wave_from(view.now, calendar, gap).time > view.now) continue;
    const Time chance = next_chance(view, number, gap);
    const Cost at_stake = lane.pending_orders * (chance - view.now);
    if (lane.delay_at(chance) < lane.stop && !view.fleet[number].booked) continue;
    if (!chosen || std::tie(at_stake, view.lanes[*chosen].name) > std::tie(most, lane.name))
      std::tie(chosen, most) = std::pair(number, at_stake);
  }
  return chosen ? RouteDecision::serve({*chosen}, "the lane's next chance is too far off")
                : RouteDecision::wait_until(alarm, "the vehicles leave in the next wave");
}

}  // namespace batchsim::policies
