#include "proposal/practice.hpp"

#include <algorithm>
#include <set>

#include "base/text.hpp"
#include "model/local_days.hpp"

namespace batchsim {
namespace {

/// Each order's time from placing to leaving, with its count, the shortest first.
using Waits = std::vector<std::pair<Time, Count>>;

Waits waits_from_placing(const Instance& instance) {
  Waits waits;
  for (const Lane* lane : instance.stops()) {
    for (const Order& order : lane->details().history)
      waits.emplace_back(std::max(Time{}, order.shipped - order.placed), order.count);
  }
  std::ranges::sort(waits);
  return waits;
}

Time wait_at(const Waits& waits, Count orders, int percent) {
  Wide below = 0;
  for (const auto& [wait, count] : waits) {
    if (100 * (below += count) >= Wide{orders} * percent) return wait;
  }
  return {};
}

/// With `handling`, an order is ready so long after it was placed.
Count orders_left_behind(const Lane& lane, const Clock& clock, const ScenarioRules& rules,
                         std::optional<Time> handling) {
  const std::vector<Order>& history = lane.details().history;
  const Vans vans = vans_as_they_left(lane, clock, rules);
  const Load capacity = lane.rules().capacity;
  // A van really left with the last of its orders. A row may have been split among vans.
  std::vector<std::pair<Time, Load>> rooms;
  auto row = history.begin();
  Count taken = 0;
  for (const Vans::Van& van : vans.all) {
    for (const Lot& lot : vans.lots_of(van)) {
      if (taken == row->count) std::tie(row, taken) = std::pair(row + 1, 0);
      taken += lot.count;
    }
    rooms.emplace_back(row->shipped,
                       capacity > 0 ? capacity * van.vehicles - van.load : TariffRow::unlimited);
  }
  const std::vector<Lot> lots = lots_as_they_left(lane, clock, rules);
  const bool splits = !lane.rules().loads || rules.queues_singly(lane.name());
  constexpr std::ptrdiff_t most_vans_to_look_at = 64;
  Count behind = 0;
  for (std::size_t i = 0; i < history.size(); ++i) {
    const Order& order = history[i];
    const auto from = [&](Time time) {
      return std::ranges::lower_bound(rooms, time, {}, &std::pair<Time, Load>::first);
    };
    const auto first = from(handling ? order.placed + *handling : order.release);
    const auto own = std::max(first, from(lots[i].release));
    const Load load = splits ? order.load / order.count : order.load;
    if (std::any_of(first, first + std::min(own - first, most_vans_to_look_at),
                    [&](const auto& van) { return van.second >= load; }))
      behind += order.count;
  }
  return behind;
}

double share_left_behind(std::span<const Lane> lanes, const Clock& clock,
                         const ScenarioRules& rules, std::optional<Time> handling) {
  double behind = 0;
  double all = 0;
  for (const Lane& lane : lanes) {
    for (const Lane& stop : lane.stops())
      behind += static_cast<double>(orders_left_behind(stop, clock, rules, handling));
    all += static_cast<double>(lane.orders());
  }
  return behind / all;
}

/// Rounded down to two digits, in minutes if it is under an hour.
Duration as_round_duration(Time span, const Scale& scale) {
  if (span <= Time{}) return {};
  const Time minute = scale.day() / minutes_in_a_day;
  if (minute > Time{} && span >= minute && 1 * span < 60 * minute)
    return {{span.ticks() / minute.ticks()}, false, Unit::min};
  return {leading_digits(scale.in_units(span), 2), false, scale.unit()};
}

}  // namespace

double share_left_behind(std::span<const Lane> lanes, const Clock& clock,
                         const ScenarioRules& rules) {
  return share_left_behind(lanes, clock, rules, std::nullopt);
}

/// Orders that left sooner than that would contradict it, so few may have.
std::optional<Duration> likely_handling(const Instance& instance, const ScenarioRules& rules) {
  const Waits waits = waits_from_placing(instance);
  for (const int percent : {0, 5}) {
    const Duration handling =
        as_round_duration(wait_at(waits, instance.orders(), percent), rules.scale());
    if (share_left_behind(instance.lanes, instance.clock, rules, rules.scale().time(handling)) <=
        most_left_behind)
      return handling;
  }
  return std::nullopt;
}

namespace {

std::optional<Caveat> check_history(const Instance& instance, const ScenarioRules& rules) {
  const std::vector<const Lane*> lanes = instance.stops();
  if (std::ranges::all_of(lanes, [](const Lane* lane) {
        return std::ranges::all_of(lane->details().history, &Order::has_only_a_shipped_time);
      }))
    return Caveat{Caveat::Kind::no_order_times, "The export does not say when orders were placed."};
  const double behind = share_left_behind(instance.lanes, instance.clock, rules);
  if (behind <= most_left_behind) return std::nullopt;

  const auto missed = [&](std::string_view when) {
    return fmt::format("{} of the orders missed a van with room that left after {}",
                       percent(behind), when);
  };
  if (rules.has_ready_times())
    return Caveat{.text = missed("their ready time") +
                          ", so that column is not when orders were ready."};
  const std::optional<Duration> handling = likely_handling(instance, rules);
  const std::string what =
      missed(rules.ready_after() > Time{} ? "their handling time was over" : "they were placed");
  if (!handling)
    return Caveat{.text = what +
                          ". They were probably still being made, and the export does not say when "
                          "each was ready."};
  return Caveat{
      Caveat::Kind::not_ready,
      fmt::format("{}. They seem to need about {} to be ready.", what, to_string(*handling)),
      rules.knows_handling() ? Remedy{} : Remedy{"rules.ready_after", to_string(*handling)}};
}

}  // namespace

std::optional<Caveat> check_for_a_study(const Instance& instance, const ScenarioRules& rules) {
  const std::optional<std::string> gap =
      rules.knows_departures() ? std::nullopt : likely_departure_gap(instance, rules);
  std::optional<Caveat> caveat = check_history(instance, rules);
  if (caveat || !gap) return caveat;
  return Caveat{Caveat::Kind::departures_unknown,
                "Many shipped times follow each other within half an hour, like scans, and each is "
                "counted as a delivery.",
                {"orders.departure_gap", *gap}};
}

std::optional<Caveat> check_for_a_proposal(const Instance& instance, const ScenarioRules& rules) {
  std::optional<Caveat> caveat = check_history(instance, rules);
  if (caveat || rules.has_ready_times() || rules.knows_handling()) return caveat;
  const std::string handling = to_string(likely_handling(instance, rules).value_or(Duration{}));
  return Caveat{Caveat::Kind::ready_time_unknown,
                fmt::format("The export does not say when orders were ready to leave. The quickest "
                            "left {} after it was placed.",
                            handling),
                {"rules.ready_after", handling}};
}

std::optional<std::string> likely_departure_gap(const Instance& instance,
                                                const ScenarioRules& rules) {
  const Time half_an_hour = rules.day() / 48;
  Count gaps = 0;
  Count short_gaps = 0;
  for (const Lane* lane : instance.stops()) {
    const std::vector<Order>& history = lane->details().history;
    for (std::size_t i = 1; i < history.size(); ++i) {
      const Time gap = history[i].shipped - history[i - 1].shipped;
      gaps += gap > Time{} ? 1 : 0;
      short_gaps += gap > Time{} && gap <= half_an_hour ? 1 : 0;
    }
  }
  return 4 * short_gaps > gaps ? std::optional("30min") : std::nullopt;
}

Practice practice_of(const Instance& instance, const ScenarioRules& rules) {
  Practice practice{.by_the_day = counts_by_the_day(rules)};
  const LocalDays days(instance.clock, rules.scale());
  std::set<Count> busy_days;
  bool has_order_times = false;
  for (const Lane* lane : instance.stops()) {
    const Vans vans = vans_as_they_left(*lane, instance.clock, rules);
    for (const Vans::Van& van : vans.all) practice.deliveries += van.vehicles;
    std::size_t hour = 0;
    Time latest = never;
    for (const Order& order : lane->details().history) {
      has_order_times = has_order_times || !order.has_only_a_shipped_time;
      if (rules.day() == Time{}) continue;
      if (std::exchange(latest, order.shipped) != order.shipped) {
        const Count day = *busy_days.insert(days.day_of(latest)).first;
        hour =
            24 * LocalDays::weekday_of(day) + static_cast<std::size_t>(days.minute_of(latest) / 60);
      }
      practice.by_hour.at(hour) += order.count;
    }
  }
  practice.days = std::ssize(busy_days);
  if (!has_order_times) return practice;
  const Waits waits = waits_from_placing(instance);
  Cost sum;
  for (const auto& [wait, count] : waits) sum += count * wait;
  practice.mean_wait = rules.scale().in_units(sum) / static_cast<double>(instance.orders());
  for (const int percent : Practice::percentiles)
    practice.waits.push_back(rules.scale().in_units(wait_at(waits, instance.orders(), percent)));
  return practice;
}

}  // namespace batchsim
