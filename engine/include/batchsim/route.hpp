// Policies for lanes that share a trip or a fleet. docs/reference/vehicles.md has the
// models.
#pragma once

#include <batchsim/policy.hpp>
#include <stdexcept>
#include <string>
#include <vector>

namespace batchsim {

/// Orders that are released together on one lane. `count` is their weight, and `real_count` their
/// number. The two differ only with priorities.
struct RouteOrder {
  Time release;
  std::size_t lane = 0;
  Count count = 1;
  Count real_count = 1;
  Time due = never;
  Time latest = never;  ///< The last open instant at which they can leave in time.
};

struct RouteLane {
  std::string name;
  Cost stop;  ///< What a stop for this lane adds to the cost of a trip.
  Count pending_orders = 0;
  Count real_pending_orders = 0;
  Cost moment = {};  ///< The sum of count * release, over the pending orders.
  Time oldest = never;
  Time latest_departure = never;

  Cost delay_at(Time time) const { return pending_orders * time - moment; }
  /// When the pending orders' delay reaches `delay`, or `now` if it already has. The lane must have
  /// pending orders.
  Time when_delay_reaches(Cost delay, Time now) const {
    return now + time_to_accrue(delay - delay_at(now), pending_orders);
  }
};

/// A lane's prices and rules, and how long its vehicle is away.
struct FleetLane {
  Time round_trip;  ///< 0 without a fleet.
  std::optional<Cost> premium =
      {};  ///< What a hired vehicle costs beyond a usual delivery. Not set if none can be hired.
  DispatchRules rules = {};
  const Fines* fines = nullptr;
  const Tariff* tariff = nullptr;
  /// Multiply the lane's own weights and costs by this to get those of the `RouteView`. The lane's
  /// own are those in `rules`, `tariff` and `RouteView::lane_view`. It is 1 without priorities.
  Count finer = 1;
  bool booked =
      false;  ///< The lane is due to leave, and waits for a vehicle or for the dock to open.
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
  Cost trip;                                  ///< What a trip costs before its stops.
  std::span<const RouteLane> lanes = {};      ///< At a live dock, more lanes may be added later.
  std::span<const std::size_t> pending = {};  ///< The lanes that have pending orders, in no order.
  /// The lanes with a release or a delivery since the last question.
  std::span<const std::size_t> changed = {};
  std::span<const RouteOrder> known =
      {};  ///< Every order so far, pending and visible ones too, in order of release.
  std::size_t released = 0;
  bool trip_leaves =
      false;  ///< A trip leaves now whatever the policy says, because of a promise or a booking.

  /// The terms of each of `lanes`, in the same order.
  std::span<const FleetLane> fleet = {};
  Count vehicles = 0;  ///< The size of the fleet; 0 if a vehicle is always at hand.
  std::span<const Time> returns =
      {};  ///< When the vehicles that are away come back, the earliest first.
  /// A plan can tell a policy to act as if prices were this many times what they are. The prices in
  /// this view include that factor, except for the fines and `FleetLane::tariff`.
  double worth = 1;
  Count departures = 0;  ///< The trips so far on a route, and otherwise the deliveries so far.
  Cost spent = {};       ///< What those departures have cost, with their orders' delay and fines.
  /// At a live dock: how often a late order has changed points that the policy had seen.
  Count rewrites = 0;
  const LaneViews* views = nullptr;

  /// What a policy for that lane alone would be shown now. The lane need not have pending orders.
  View lane_view(std::size_t lane) const { return views->view_of(lane); }
  /// The number of vehicles of the fleet that are at the dock.
  Count free_vehicles() const { return std::max<Count>(0, vehicles - std::ssize(returns)); }

  std::span<const RouteOrder> visible() const { return known.subspan(released); }
};

/// A route policy's answer. `reason` goes into the log, and must be a string literal.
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

/// Decides for all the lanes that share a trip or a fleet. It is asked while orders are pending: at
/// a release, when an order enters the window, at its alarm, when a vehicle comes back, and when a
/// trip has to leave. If it waits with no alarm after the last order, the simulator forces a last
/// trip.
class RoutePolicy : public Policy {
 public:
  virtual RouteDecision decide_trip(const RouteView& view) = 0;

 private:
  Decision decide(const View& /*view*/) final {
    throw std::logic_error("it is a policy for routes, and its type has to say so");
  }
};

}  // namespace batchsim
