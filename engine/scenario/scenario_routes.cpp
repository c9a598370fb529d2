// The part of `ScenarioRules` that is about shared trips, and about lanes that are run together.

#include "base/text.hpp"
#include "scenario/order_notes.hpp"
#include "scenario/scenario_rules.hpp"

namespace batchsim {

TripPrice ScenarioRules::trip_price(const Entry& cost) const {
  return in_context(cost.place, [&] {
    const Decimal cash = parse_decimal(cost.text);
    if (cash.digits < 0) refuse("the trip cost is negative");
    const Time ticks = cash.digits > 0 ? scale_.break_even_for(cash) : Time{};
    return TripPrice{
        ticks,
        static_cast<double>(to_long_double(cash) * scale_.ticks_for_money() - real(ticks.ticks())),
        nearest_double(cash)};
  });
}

void ScenarioRules::add_routes(const Scenario& scenario) {
  trip_cost_ = scenario.trip_cost;
  const auto route_named_in = [](const LaneRow& row) {
    return lane_name(row.route.value_or(Entry{}).text);
  };
  std::map<std::string, TripPrice> prices;
  for (const LaneRow& row : files_.lanes) {
    if (!row.trip_cost) continue;
    const TripPrice price = trip_price(*row.trip_cost);
    if (prices.try_emplace(route_named_in(row), price).first->second.ticks != price.ticks)
      refuse("{}: an earlier lane of this route has a different trip cost", row.trip_cost->place);
  }
  if (!trip_cost_ && prices.empty()) {
    if (std::ranges::any_of(files_.lanes, [](const LaneRow& row) { return row.route.has_value(); }))
      notes_.push_back({"the routes of the lanes file are not used", {"trip_cost", "COST"}});
    return;
  }
  features_.add(Feature::routes);

  const auto price_of = [&](const std::string& route) {
    return prices.contains(route) ? std::optional(prices[route])
           : trip_cost_           ? std::optional(trip_price(*trip_cost_))
                                  : std::nullopt;
  };
  general_.trip = price_of("");
  std::map<std::string, const Pattern*> hours;
  for (const LaneRow& row : files_.lanes) {
    LaneRules& terms = by_lane_.at(row.lane.text);
    terms.route = route_named_in(row);
    terms.trip = price_of(terms.route);
    if (!terms.trip)
      refuse({"trip_cost", "COST"}, "{}: the route of this lane has no trip cost", row.lane.place);
    if (hours.try_emplace(terms.route, terms.pattern.get()).first->second != terms.pattern.get())
      refuse("{}: the lanes of a route share one calendar, and this one has other opening hours",
             row.lane.place);
  }
  std::vector<std::string_view> names;
  names.reserve(hours.size());
  for (const auto& route : hours) names.emplace_back(route.first);
  if (const auto alike = find_alike_names(names); alike && lane_names_ != LaneNames::exact)
    refuse({"orders.lane_names", "exact if they are two, or else spell them alike"},
           "the routes {} and {} of the lanes file differ only in case, spacing or punctuation",
           quote(alike->first), quote(alike->second));
}

std::optional<std::string> ScenarioRules::group_of(const std::string& lane) const {
  if (!has(shared_vehicles)) return std::nullopt;
  const std::string& name = has(Feature::routes) ? route_of(lane) : fleet_of(lane);
  return !name.empty() ? name : has(Feature::routes) ? "the route" : "the fleet";
}

void ScenarioRules::check_groups() {
  if (!has(shared_vehicles)) return;
  const auto plan_of = [&](const LaneRow& row) {
    return std::pair(row.policy.value_or(Entry{}).text, rules_of(row.lane.text).policys_break_even);
  };
  std::map<std::optional<std::string>, const LaneRow*> firsts;
  std::map<std::string, std::string> routes_of_fleets;
  for (const LaneRow& row : files_.lanes) {
    const LaneRules& terms = rules_of(row.lane.text);
    const LaneRow& first = *firsts.try_emplace(group_of(row.lane.text), &row).first->second;
    if (plan_of(first) != plan_of(row))
      refuse(
          "{}: the lanes of a route or a fleet must have the same policy and D, but this lane "
          "differs from an earlier one",
          row.lane.place);
    if ((has(Feature::routes) ? terms.route : terms.fleet_name).empty())
      general_.policys_break_even = terms.policys_break_even;
    if (!has(Feature::routes)) continue;
    if (!shares_a_van(terms, rules_of(first.lane.text)))
      refuse(
          "{}: the lanes of a route must have the same capacity, fleet and round trip, but this "
          "lane differs from an earlier one",
          row.lane.place);
    if (terms.fleet &&
        routes_of_fleets.try_emplace(terms.fleet_name, terms.route).first->second != terms.route)
      refuse(
          "{}: several routes cannot share one fleet; give each route a fleet of its own, in "
          "the column 'fleet'",
          row.lane.place);
  }
}

bool ScenarioRules::shares_a_van(const LaneRules& a, const LaneRules& b) const {
  return a.rules.capacity == b.rules.capacity &&
         (!has(Feature::fleet) || (a.fleet_name == b.fleet_name && a.round_trip == b.round_trip));
}

void ScenarioRules::join_routes(Instance& instance) const {
  if (!has(shared_vehicles)) return;
  std::map<std::string, std::vector<Lane>> groups;
  for (Lane& lane : instance.lanes) {
    check_route_of(lane.name());
    groups[has(Feature::routes) ? route_of(lane.name()) : fleet_of(lane.name())].push_back(
        std::move(lane));
  }
  instance.lanes.clear();
  for (auto& [name, stops] : groups) {
    std::string shown = group_of(stops[0].name()).value_or("");
    instance.lanes.push_back(make_route(std::move(shown), std::move(stops)));
  }
}

void ScenarioRules::check_route_of(const std::string& lane) const {
  if (by_lane_.contains(lane)) return;
  if (has(Feature::fleet) && !general_.fleet)
    refuse(sizes_.contains("") ? Remedy{"round_trip", "S"} : Remedy{"fleet", "M"},
           "the lane {} is not in the lanes file, so it has no {}", quote(lane),
           sizes_.contains("") ? "round trip" : "fleet");
  if (!has(Feature::routes)) return;
  if (!general_.trip)
    refuse({"trip_cost", "COST"},
           "the lane {} is on no route of the lanes file, so its trips have no cost", quote(lane));
  for (const auto& [name, terms] : by_lane_) {
    if (terms.route.empty() && terms.pattern != general_.pattern)
      refuse("the lanes {} and {} are on one route, and have different opening hours", quote(lane),
             quote(name));
    if (terms.route.empty() && !shares_a_van(terms, general_))
      refuse("the lanes {} and {} are on one route, and differ in their vehicles", quote(lane),
             quote(name));
    if (!terms.route.empty() && terms.fleet && terms.fleet_name.empty())
      refuse("several routes cannot share one fleet, as those of the lanes {} and {} would",
             quote(lane), quote(name));
  }
}

}  // namespace batchsim
