#include "proposal/vans.hpp"

#include <algorithm>

#include "model/ledger.hpp"
#include "model/local_days.hpp"

namespace batchsim {

void Loader::put(const Lot& lot, Count orders) {
  Lot& part = vans_.lots.emplace_back(lot);
  part.count = orders;
  load_ += part.load = load_of_part(lot, orders);
}

void Loader::send(Time time, Count vehicles) {
  if (is_empty()) return;
  vans_.all.push_back({time, first_, vans_.lots.size(), std::exchange(load_, 0), vehicles});
  first_ = vans_.lots.size();
}

void Loader::load(const Lot& lot, Time when_full) {
  const Load each = splits_ ? lot.load / lot.count : lot.load;
  if (capacity_ == 0 || each == 0) return put(lot, lot.count);
  if (load_ + each > capacity_) send(when_full);
  if (!splits_ || each > capacity_) {
    put(lot, lot.count);
    if (load_ >= capacity_)
      send(when_full, static_cast<Count>((load_ + capacity_ - 1) / capacity_));
    return;
  }
  for (Count left = lot.count; left > 0;) {
    const auto room = static_cast<Count>(std::min<Load>((capacity_ - load_) / each, left + 1));
    const Count vehicles = is_empty() ? std::max<Count>(1, left / room) : 1;
    const Count orders = std::min(left, room * vehicles);
    put(lot, orders);
    left -= orders;
    if (load_ + each > capacity_) send(when_full, vehicles);
  }
}

bool counts_by_the_day(const ScenarioRules& rules) {
  return !rules.knows_departures() && rules.day() > Time{};
}

std::vector<Lot> lots_as_they_left(const Lane& lane, const Clock& clock,
                                   const ScenarioRules& rules) {
  const LocalDays days(clock, rules.scale());
  const bool by_the_day = counts_by_the_day(rules);
  std::vector<Lot> lots;
  lots.reserve(lane.details().history.size());
  Time start;
  Time end = Time{} - never;
  for (const Order& order : lane.details().history) {
    if (by_the_day && order.shipped > end) {
      start = days.at(days.day_of(order.shipped));
      end = days.end_of(days.day_of(order.shipped));
    }
    lots.push_back(order);
    lots.back().release = by_the_day ? start : order.shipped;
  }
  return lots;
}

Vans vans_as_they_left(const Lane& lane, const Clock& clock, const ScenarioRules& rules) {
  std::vector<Lot> lots = lots_as_they_left(lane, clock, rules);
  if (counts_by_the_day(rules)) {
    Loader loader(lane, rules);
    for (std::size_t i = 0; i < lots.size(); ++i) {
      loader.add(lots[i], lots[i].release);
      if (i + 1 == lots.size() || lots[i + 1].release > lots[i].release)
        loader.send(lots[i].release);
    }
    return std::move(loader).finish();
  }
  const std::vector<Order>& history = lane.details().history;
  std::vector<Vans::Van> vans;
  for (std::size_t i = 0; i < history.size(); ++i) {
    if (i == 0 || history[i].shipped != history[i - 1].shipped ||
        history[i].shipment != history[i - 1].shipment)
      vans.push_back({history[i].shipped, i});
    vans.back().end = i + 1;
    vans.back().load += history[i].load;
  }
  return {std::move(lots), std::move(vans)};
}

void price_vans(const Lane& lane, std::span<const Vans> stops, const Scale& scale,
                const std::function<void(std::size_t, const Vans::Van&, Count, double)>& pay) {
  Ledger ledger(lane.details().trip);
  std::vector<std::pair<const Vans::Van*, std::size_t>> by_time;
  for (std::size_t stop = 0; stop < stops.size(); ++stop) {
    const Lane& own = lane.stops()[stop];
    ledger.add_lane({{}, {}, own.rules(), own.details().card.get()},
                    own.prices(scale.break_even()).delivery);
    for (const Vans::Van& van : stops[stop].all) by_time.emplace_back(&van, stop);
  }
  std::ranges::stable_sort(by_time, {}, [](const auto& each) { return each.first->time; });
  for (const auto& each : by_time) {
    const Vans::Van& van = *each.first;
    const std::size_t stop = each.second;
    Departure departure{
        {van.time, 0, {}, van.vehicles, stop}, 0, Cause::history, {}, stops[stop].lots_of(van)};
    ledger.enter(departure, never, [&](const Departure& billed) {
      pay(stop, van, billed.delivery.vehicles,
          scale.money(billed.cost.without_delay()) + (billed.starts_a_trip ? lane.trip().cash : 0));
    });
  }
}

}  // namespace batchsim
