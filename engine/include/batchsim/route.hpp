// Policies for lanes that share a trip or a fleet. docs/reference/vehicles.md has the
// models.
#pragma once

#include <batchsim/policy.hpp>
#include <stdexcept>
#include <string>
#include <vector>

namespace batchsim {

/// Orders of one lane. With priorities, `count` is their weight and `real_count` their number.
struct RouteOrder {
  Time release;
  std::size_t lane = 0;
  Count count = 1;
  Count real_count = 1;
  Time due = never;
  Time latest = never;  ///< Its latest departure.
};

struct RouteLane {
  std::string name;
  Cost stop;  ///< What serving it adds to a trip.
  Count pending_orders = 0;
  Count real_pending_orders = 0;
  Cost moment = {};  ///< The sum of count * release, over the pending orders.
  Time oldest = never;
  Time latest_departure = never;

  Cost delay_at(Time time) const { return pending_orders * time - moment; }
  /// For a lane with pending orders; `now` if their delay has reached that.
  Time when_delay_reaches(Cost delay, Time now) const {
    return now + time_to_accrue(delay - delay_at(now), pending_orders);
  }
};

/// The terms of a lane.
struct FleetLane {
  Time round_trip;                   ///< 0 without a fleet.
  std::optional<Cost> premium = {};  ///< What a hired vehicle costs on top, if one can be had.
  DispatchRules rules = {};
  const Fines* fines = nullptr;
  const Tariff* tariff = nullptr;
  /// The factor from the lane's own weights and costs, as in `rules`, `tariff` and
  /// `RouteView::lane_view`, to those of the route's view. It is 1 without priorities.
  Count finer = 1;
  bool booked = false;                      ///< It waits for a vehicle, or for the dock to open.
  const Tariff* tariff_at_worth = nullptr;  ///< `tariff`, times `RouteView::worth`.
  Service service = {};
};

/// Where a `RouteView` gets the view of one lane.
class LaneViews {
 public:
  virtual View view_of(std::size_t lane) const = 0;

 protected:
  ~LaneViews() = default;
};

/// All that a route's policy knows when it is asked. It is valid for that call only.
struct RouteView {
  Time now;
  Time known_until;
  Cost trip;                              ///< What a trip costs before its stops.
  std::span<const RouteLane> lanes = {};  ///< At a live dock there may be more at a later question.
  std::span<const std::size_t> pending = {};  ///< The lanes that have pending orders, in no order.
  /// The lanes with a release or a delivery since the last question.
  std::span<const std::size_t> changed = {};
  std::span<const RouteOrder> known = {};  ///< All so far, by release.
  std::size_t released = 0;
  bool trip_leaves = false;  ///< A promise or a booking sends a trip now in any case.

  /// One for each of `lanes`.
  std::span<const FleetLane> fleet = {};
  Count vehicles = 0;                  ///< The size of the fleet; 0 if a vehicle is always at hand.
  std::span<const Time> returns = {};  ///< When those that are away come back, the earliest first.
  /// The policy takes prices to be worth so many times what they are. Of those here, only the fines
  /// and the tariffs have yet to be multiplied by it.
  double worth = 1;
  Count departures = 0;  ///< So far: the trips of a route, or else the deliveries.
  Cost spent = {};       ///< On those departures, with their orders' delay and fines.
  /// At a live dock: how often a late order has changed what had been shown of some lane.
  Count rewrites = 0;
  const LaneViews* views = nullptr;

  /// What a policy for that lane alone would be shown now. The lane need not have pending orders.
  View lane_view(std::size_t lane) const { return views->view_of(lane); }
  /// With a fleet, those that are at the dock.
  Count free_vehicles() const { return std::max<Count>(0, vehicles - std::ssize(returns)); }

  std::span<const RouteOrder> visible() const { return known.subspan(released); }
};

/// `reason` must be a string literal.
struct RouteDecision {
  std::vector<std::size_t> lanes;
  Time alarm = never;
  const char* reason = "";

  /// A trip takes all pending orders of these lanes now or, while the dock is closed, when it
  /// opens. If other lanes are left waiting, the policy is asked again at once. With a fleet the
  /// lanes are booked, and get vehicles in this order, before any that a rule has booked.
  static RouteDecision serve(std::vector<std::size_t> some, const char* why) {
    return {std::move(some), never, why};
  }
  static RouteDecision wait_until(Time time, const char* why) { return {{}, time, why}; }
  static RouteDecision wait(const char* why) { return {{}, never, why}; }
};

/// It is asked while orders are pending: at a release, as an order enters the window, at its alarm,
/// when a vehicle comes back, and when a trip has to leave. If it waits with no alarm and nothing
/// to come, a last trip is forced.
class RoutePolicy : public Policy {
 public:
  virtual RouteDecision decide_trip(const RouteView& view) = 0;

 private:
  Decision decide(const View& /*view*/) final {
    throw std::logic_error("it is a policy for routes, and its type has to say so");
  }
};

}  // namespace batchsim
