// The kernel of a route: its lanes on one clock, under one policy.
#pragma once

#include <deque>

#include "model/instance.hpp"
#include "model/observer.hpp"
#include "simulation/event_queue.hpp"
#include "simulation/window.hpp"

namespace batchsim {

/// It says which lane leaves when. Whoever steps it keeps the books.
class RouteSimulation {
 public:
  struct Stop {
    Time time;
    std::size_t lane = 0;
    Count orders = 0;  ///< As a weight,
    Count real_orders = 0;
    Cost delay;
    Cause cause = Cause::decision;
    const char* reason = nullptr;  ///< It lasts until the next step.
  };

  /// `outlook.break_even` is the cost of a trip. A last one is forced `patience` after the last
  /// release.
  RouteSimulation(const Outlook& outlook, const DispatchRules& rules, Time patience);

  void add_lane(std::string name, Cost stop);
  /// Orders that have left already, by release. They come before any others.
  void remember(const RouteOrder& orders);
  /// Orders that were released before the next step are pending from then on.
  void add(const RouteOrder& orders);
  /// No event comes before `now`.
  void start_at(Time now) { floor_ = now; }
  void close(Time now = Time{} - never) { closed_at_ = now; }

  Time next_time() const;
  /// Handles the next instant, and gives the lanes that leave in it.
  std::span<const Stop> step(RoutePolicy& policy);

  std::span<const RouteLane> lanes() const { return lanes_; }
  /// The lanes that have pending orders.
  std::span<const std::size_t> pending() const { return pending_; }
  bool booked(std::size_t lane) const { return std::ranges::count(booked_, lane) > 0; }
  bool forced() const { return forced_; }
  const char* reason() const { return reason_; }

 private:
  Time forced_time() const;
  void release(const RouteOrder& orders);
  void serve(std::size_t number, Cause cause, const char* reason);
  bool ask(RoutePolicy& policy);

  Time lookahead_;
  Time patience_;
  OpeningHours hours_;
  RouteView view_;
  std::vector<RouteLane> lanes_;
  std::vector<RouteOrder> orders_;
  std::vector<std::size_t> pending_;
  std::vector<std::size_t> places_;  // Of each lane in `pending_`.
  std::vector<std::size_t> changed_;
  std::vector<std::size_t> booked_;
  std::vector<Stop> stops_;
  std::deque<std::string> reasons_;
  EventQueue promises_;
  std::size_t shown_ = 0;
  Time floor_ = Time{} - never;
  Time alarm_ = never;
  Time opens_ = never;  // If something is booked.
  Time closed_at_ = never;
  Count alarms_in_a_row_ = 0;
  const char* reason_ = "";
  bool forced_ = false;
};

/// Runs a fresh policy on a route, until every order is delivered. `general` is D.
Outcome simulate_route(const Lane& route, RoutePolicy& policy, const Outlook& outlook, Time general,
                       Observer* observer = nullptr);

}  // namespace batchsim
