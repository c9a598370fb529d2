// The part of `ScenarioRules` that is about fleets and fines.

#include "base/text.hpp"
#include "scenario/scenario_rules.hpp"

namespace batchsim {

Decimal ScenarioRules::cash_in(const Entry& entry) {
  return in_context(entry.place, [&] {
    const Decimal cash = parse_decimal(entry.text);
    if (cash.digits < 0 || to_double(cash) > 1e15) refuse("a price must lie between 0 and 1e15");
    return cash;
  });
}

Cost ScenarioRules::price_in_ticks(const Entry& entry) const {
  const long double ticks = to_long_double(cash_in(entry)) * scale_.ticks_for_money();
  if (ticks > 1e9L * real(scale_.yardstick().ticks()))
    refuse("{}: that is over the limit of a billion deliveries", entry.place);
  return Cost(static_cast<Wide>(ticks + 0.5L));
}

void ScenarioRules::add_fines() {
  const std::optional<Entry> first = written_.late_fine ? written_.late_fine : written_.late_cost;
  if (!first) return;
  Fines fines;
  if (written_.late_fine) fines.once = price_in_ticks(*written_.late_fine);
  if (const auto& entry = written_.late_cost) {
    fines.rate =
        static_cast<double>(to_long_double(cash_in(*entry)) / to_long_double(scale_.delay_cost()));
    if (fines.rate > 1e6)
      refuse("{}: that is over the limit of a million times the delay cost", entry->place);
  }
  if (!has(Feature::promises)) {
    notes_.push_back({"no order is promised a time, so nothing is fined", {"rules.max_wait", "S"}});
    return;
  }
  fines_ = std::make_shared<const Fines>(fines);
  features_.add(Feature::fines);
}

void ScenarioRules::add_round_trips() {
  const auto round_trip = [&](const Entry& entry) {
    return in_context(entry.place, [&] { return scale_.time(parse_duration(entry.text)); });
  };
  if (written_.round_trip) general_.round_trip = round_trip(*written_.round_trip);
  for (auto& [name, terms] : by_lane_) terms.round_trip = general_.round_trip;
  for (const LaneRow& row : files_.lanes) {
    LaneRules& terms = by_lane_.at(row.lane.text);
    terms.fleet_name = lane_name(row.fleet.value_or(Entry{}).text);
    if (row.round_trip) terms.round_trip = round_trip(*row.round_trip);
    if (terms.round_trip) has_round_trips_ = true;
  }
  if (general_.round_trip) has_round_trips_ = true;
}

void ScenarioRules::add_service() {
  if (has(batch_servers) && sizes_.empty())
    refuse(
        {"fleet", "M, the number of servers"}, "{} needs a fleet",
        row_of(has(Feature::time_per_load) ? Feature::time_per_load : Feature::waits_until_return)
            .name);
  service_.waits_end_on_return = written_.waits_end_on_return;
  if (const auto& entry = written_.time_per_load) {
    service_.time_per_load = in_context(entry->place, [&] {
      const Duration written = parse_duration(entry->text);
      const Time time = scale_.time(written);
      if (written.amount.digits > 0 && time < Time(100))
        refuse("this is too short to be counted exactly; give the loads in a larger unit");
      return time;
    });
  }
}

/// The size of each fleet, by its name.
std::map<std::string, Count> ScenarioRules::fleet_sizes() const {
  std::map<std::string, Count> sizes;
  const auto size_in = [](const Entry& entry) {
    return in_context(entry.place, [&] { return parse_count(entry.text, 1, limits::vehicles); });
  };
  for (const LaneRow& row : files_.lanes) {
    if (!row.vehicles) continue;
    const Count size = size_in(*row.vehicles);
    if (sizes.try_emplace(rules_of(row.lane.text).fleet_name, size).first->second != size)
      refuse("{}: an earlier lane gives this fleet a different number of vehicles",
             row.vehicles->place);
  }
  for (const LaneRow& row : written_.fleet ? files_.lanes : std::vector<LaneRow>())
    sizes.try_emplace(rules_of(row.lane.text).fleet_name,
                      size_in(written_.fleet.value_or(Entry{})));
  if (written_.fleet) sizes.try_emplace("", size_in(*written_.fleet));
  return sizes;
}

std::shared_ptr<const FleetTerms> ScenarioRules::fleet_for(const LaneRules& terms, Count size,
                                                           const std::string& place) const {
  if (!terms.round_trip)
    refuse({"round_trip", "S"}, "{}: a fleet needs to know how long a vehicle is away", place);
  FleetTerms fleet{terms.fleet_name, size, *terms.round_trip, {}, service_};
  if (const auto& hire = written_.hire_cost) {
    const Time own =
        terms.trip ? terms.trip->ticks : terms.break_even.value_or(scale_.break_even());
    const Cost premium = price_in_ticks(*hire) - 1 * own;
    if (premium < Cost(-1))  // Each of the two is rounded to a tick.
      refuse("{}: a hired vehicle must cost at least as much as one of the fleet", hire->place);
    fleet.premium = std::max(premium, Cost{});
  }
  if (terms.rules.promises() && !fines_ && !fleet.premium)
    refuse({"late_fine", has(batch_servers) ? "COST" : "COST, or a cost of hiring"},
           "{}: a fleet can make a promise impossible to keep", place);
  return std::make_shared<const FleetTerms>(std::move(fleet));
}

void ScenarioRules::add_fleets() {
  add_round_trips();
  if (written_.fleet && !has_round_trips_)
    refuse({"round_trip", "S"}, "{}: a fleet needs to know how long a vehicle is away",
           written_.fleet->place);
  if (!has_round_trips_ && std::ranges::any_of(files_.lanes, [](const LaneRow& row) {
        return row.fleet || row.vehicles;
      }))
    notes_.push_back({"the fleets of the lanes file are not used", {"round_trip", "S"}});
  sizes_ = has_round_trips_ ? fleet_sizes() : std::map<std::string, Count>();
  add_service();
  for (const auto& entry : {written_.hire_cost, written_.vehicle_cost}) {
    if (entry && sizes_.empty()) refuse({"fleet", "M"}, "{}: there is no fleet", entry->place);
  }
  if (sizes_.empty()) {
    if (written_.round_trip && !has(Feature::history))
      notes_.push_back({"without a fleet, the round trip is not used", {"fleet", "M"}});
    return;
  }
  features_.add(Feature::fleet);
  features_.add(Feature::hiring, written_.hire_cost.has_value());
  if (written_.vehicle_cost) vehicle_cost_ = nearest_double(cash_in(*written_.vehicle_cost));
  if (written_.vehicle_cost && day_ == Time{})
    refuse({"unit", "us|ms|s|min|h|d"},
           "{}: this is a cost for each day, but the times have no unit",
           written_.vehicle_cost.value_or(Entry{}).place);
  if (sizes_.contains("") && general_.round_trip)
    general_.fleet =
        fleet_for(general_, sizes_.at(""),
                  written_.fleet.value_or(written_.round_trip.value_or(Entry{})).place);
  for (auto& [name, terms] : by_lane_) {
    const auto row =
        std::ranges::find(files_.lanes, name, [](const LaneRow& each) { return each.lane.text; });
    const std::string place =
        row != files_.lanes.end() ? row->lane.place : "the lane " + quote(name);
    if (!sizes_.contains(terms.fleet_name))
      refuse({"fleet", "M"}, "{}: the fleet of this lane has no number of vehicles", place);
    terms.fleet = fleet_for(terms, sizes_.at(terms.fleet_name), place);
  }
}

Count ScenarioRules::vehicles() const {
  Count all = 0;
  for (const auto& [name, size] : sizes_) all += size;
  return all;
}

}  // namespace batchsim
