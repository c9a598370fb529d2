#pragma once

#include "simulation/depot.hpp"

namespace batchsim {

/// Shows the lanes of a depot to one `RoutePolicy`, and hands its answers to the depot. Where they
/// share nothing, the depot's one lane is shown as a free stop on a trip that costs a delivery.
class RouteDesk final : LaneViews {
 public:
  /// The depot decides together, and has no lanes yet. `unit` is a multiple of each lane's weight
  /// unit. A last trip is forced `default_d` later than a lane would force a delivery of its price.
  /// The lanes are `shared` if they have a trip or a fleet in common.
  RouteDesk(WholeDepot& depot, const Outlook& outlook, Count unit, Time default_d, bool shared);

  void add_lane(std::string name, LaneSetup lane);
  /// As `Depot::add`. Returns whether the lot comes before some that the policy has seen coming.
  bool add(std::size_t lane, const Lot& lot, Time now);
  void close(Time now = Time{} - never) { is_alone() ? depot_.close(now) : alarm_.close(now); }

  Time next_time() const {
    return std::min({depot_.next_time(), alarm_.time(), last_call(), next_return()});
  }
  /// Handles the next instant of all lanes.
  void step(RoutePolicy& policy) {
    take_events();
    decide(policy);
  }
  /// The two halves of `step`: the releases and the rules, and then the policy and the vehicles.
  void take_events();
  void decide(RoutePolicy& policy);
  /// What a policy would be shown. It is valid until the next call that changes anything.
  RouteView question() const;

  /// The lanes that have pending orders, as of the latest step.
  std::span<const std::size_t> pending() const { return pending_; }
  /// For the policy's latest answer.
  const std::string& reason() const { return reason_; }
  /// Whether it has had to force a last trip.
  bool forced() const { return forced_; }

 private:
  struct Cursor {
    std::size_t seen = 0;    // The lane's lots that are in `known_` or `unsorted_`.
    std::size_t place = 0;   // In `pending_`.
    std::size_t events = 0;  // Its releases and deliveries.
  };

  /// A lone lane keeps the policy's alarm itself, as it does for any other policy.
  bool is_alone() const { return !shared_; }
  /// That of a vehicle, while orders are pending.
  Time next_return() const;
  void take_the_lanes_events(Time now);
  View view_of(std::size_t lane) const override;
  Cost spent() const;
  Time last_call() const;
  void follow(std::size_t lane);
  void sort_in();
  bool ask(RoutePolicy& policy);

  WholeDepot& depot_;
  Outlook outlook_;
  Count unit_;
  Alarm alarm_;
  Time now_ = Time{} - never;
  std::size_t released_ = 0;  // How many of `known_` are released.
  std::vector<RouteLane> lanes_;
  std::vector<FleetLane> fleet_;
  std::vector<Cursor> cursors_;
  std::vector<RouteOrder> known_;
  std::vector<RouteOrder> unsorted_;  // In sight, and still to be put in `known_`.
  std::vector<std::size_t> pending_;
  std::vector<std::size_t> changed_;
  std::string reason_;
  bool shared_;
  bool begun_ = false;
  bool forced_ = false;
  bool is_last_call_ = false;
  Count rewrites_ = 0;
};

}  // namespace batchsim
