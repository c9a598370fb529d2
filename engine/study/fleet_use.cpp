#include "study/fleet_use.hpp"

#include "offline/replay.hpp"

namespace batchsim {

void LaneShares::departed(Wake wake, const Departure& departure) {
  const Lane& lane = lane_.stops()[departure.delivery.stop];
  auto& [outcome, waits] = shares_[departure.delivery.stop];
  WaitRecorder(lane, waits).departed(wake, departure);
  outcome += outcome_of(departure, lane.rules());
}

Count vehicles_needed(const Instance& instance, const ScenarioRules& rules) {
  std::map<std::string, std::vector<std::pair<std::int64_t, Count>>> changes;  // By fleet.
  for (const Lane& lane : instance.lanes) {
    EachDeparture clerk(
        [&, last = std::pair(never, std::size_t{})](const Departure& departure) mutable {
          const auto [time, orders, delay, vehicles, stop, hired] = departure.delivery;
          const Lane& own = lane.stops()[stop];
          const bool rides_along = own.details().trip
                                       ? !departure.starts_a_trip
                                       : own.rules().tariff && last == std::pair(time, stop);
          last = {time, stop};
          if (rides_along) return;
          std::vector<std::pair<std::int64_t, Count>>& its = changes[rules.fleet_of(own.name())];
          its.insert(its.end(),
                     {{time.ticks(), 1}, {(time + rules.round_trip_of(own.name())).ticks(), -1}});
        });
    replay(lane, rules.scale().break_even(), &clerk);
  }
  Count needed = 0;
  for (auto& [fleet, its] : changes) {
    std::ranges::sort(its);
    Count away = 0;
    Count most = 1;
    for (const auto& [time, change] : its) most = std::max(most, away += change);
    needed += most;
  }
  return needed;
}

std::optional<double> cost_of_vehicles(const Instance& instance, const ScenarioRules& rules) {
  const std::optional<double> daily = rules.vehicle_cost();
  if (!daily) return std::nullopt;
  const auto day_of = [&](Time time) {
    return floor_divide(instance.clock.shown_at(time - rules.ready_after(), rules.scale()),
                        rules.day().ticks());
  };
  const Wide days = day_of(instance.last_release()) - day_of(instance.first_release()) + 1;
  return *daily * static_cast<double>(days * rules.vehicles());
}

}  // namespace batchsim
