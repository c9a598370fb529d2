// A rule's run on a copy of the orders of a route or a fleet.
#pragma once

#include <deque>

#include "simulation/route_desk.hpp"

namespace batchsim::policies {

/// It starts from the real depot's state at one question, and then goes its own way. With a fleet
/// or fines it has all the real terms. Otherwise a weight is so many orders to it, and fits any
/// van.
class ShadowRun {
 public:
  struct Kind {
    bool on_a_route = false;  ///< The deliveries of one instant share a trip.
    bool learns = false;      ///< The rule needs all the orders that have left.
  };
  /// The rule must outlive it.
  ShadowRun(RoutePolicy& rule, Kind kind, const Setup& setup, const RouteView& real);

  /// Runs the rule up to and including the real depot's time.
  void catch_up(const RouteView& real);

  Time next_time() const { return desk_.next_time(); }
  /// Of its departures so far. This and the next are in the view's unit.
  double cost() const;
  double pending_delay(Time now) const;
  std::span<const std::size_t> pending() const { return desk_.pending(); }
  /// The real lanes with pending orders that have left in this run.
  std::vector<std::size_t> lanes_ahead_of(const RouteView& real) const;

 private:
  Cost as_price(Cost shown, Count finer) const;
  Time trip_price(const RouteView& real, Count finer) const;
  void add_new_lanes(const RouteView& real);
  void start_from_the_lots(const RouteView& real, bool learns);
  void start_from_the_known(const RouteView& real, bool learns);
  void copy_new_lots(const RouteView& real, std::size_t lane);

  RoutePolicy& rule_;
  DispatchRules plain_rules_;
  bool on_a_route_;
  Count unit_;
  double worth_;
  std::deque<FleetTerms> fleets_;
  WholeDepot depot_;
  RouteDesk desk_;
  std::vector<std::size_t> lots_copied_;  // For each lane, if there are loads.
  std::size_t copied_ = 0;                // Of the real view's known orders.
  Time asked_at_;
};

}  // namespace batchsim::policies
