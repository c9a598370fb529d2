// What every rule for a fleet asks of its view.
#pragma once

#include <cmath>

#include "batchsim/plugin.hpp"
#include "model/limits.hpp"
#include "model/queue.hpp"

namespace batchsim::policies {

inline constexpr const char* no_vehicle = "no vehicle is at the dock";

/// What a delivery on a lane costs before any hiring.
inline Cost flat_price(const RouteView& view, std::size_t lane) {
  return view.trip + view.lanes[lane].stop;
}

/// Whether one could leave now, be it a hired one.
inline bool has_a_vehicle(const RouteView& view) {
  return view.vehicles == 0 || view.free_vehicles() > 0 || view.fleet[0].premium.has_value();
}

/// For a lane with pending orders.
inline Time latest_release(const RouteView& view, std::size_t lane) {
  const std::span<const Release> points = view.fleet[lane].points;
  return std::prev(std::ranges::upper_bound(points, view.now, {}, &Release::time))->time;
}

/// The earliest time from `from` on at which a pending order has to leave to avoid a fine.
inline Time next_last_chance(const RouteView& view, std::size_t lane, Time from) {
  const FleetLane& terms = view.fleet[lane];
  if (terms.fines == nullptr) return never;
  const Queue open{terms.points, terms.lots, terms.rules, nullptr, terms.fines};
  OpeningHours hours(terms.rules);
  Time next = never;
  for (std::size_t lot = 0; lot < open.size() && open.release(lot) <= view.now; ++lot) {
    const Time due = open.lot(lot, hours).due;
    if (due != never && due >= from && hours.last(due) >= from)
      next = std::min(next, hours.last(due));
  }
  return next;
}

/// When so much weight will have waited for that delay, or as late as an alarm may be.
inline Time after_a_delay_of(double delay, Time from, Count weight) {
  const double room = to_double(limits::latest_alarm - from) / 2;
  return from +
         Time(std::llround(std::clamp(std::ceil(delay / static_cast<double>(weight)), 0.0, room)));
}

/// Of some lanes, that with the most pending orders, and then the first by name.
inline std::size_t fullest(std::span<const std::size_t> lanes, const RouteView& view) {
  return std::ranges::min(lanes, {}, [&](std::size_t lane) {
    return std::pair(-view.lanes[lane].pending_orders, std::string_view(view.lanes[lane].name));
  });
}

}  // namespace batchsim::policies
