// The orders of one run, ready to be simulated.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "batchsim/route.hpp"
#include "model/clock.hpp"
#include "model/machine.hpp"
#include "model/order.hpp"
#include "model/prices.hpp"
#include "model/queue.hpp"
#include "model/rate_card.hpp"

namespace batchsim {

struct Route;

/// What a lane may have beyond its releases.
struct LaneDetails {
  std::shared_ptr<const DockCalendar> calendar;
  DispatchRules rules;
  std::optional<Time> break_even;  ///< If it has a delivery cost of its own.
  std::vector<Lot> lots;           ///< Only with loads or due dates.
  std::vector<Order> history;      ///< By delivery. Some commands keep it without shipped times.
  std::shared_ptr<const RateCard> card = {};
  /// If it shares trips. Its delivery cost is then that of a stop.
  std::optional<TripPrice> trip = {};
  std::shared_ptr<const Route> route = {};
  /// A policy takes a delivery to be worth so many times its price.
  double worth = 1;
  /// The card at so many times its prices, if that is not 1.
  std::shared_ptr<const RateCard> card_for_policies = {};
  std::shared_ptr<const FleetTerms> fleet = {};
  std::shared_ptr<const Fines> fines = {};
  std::shared_ptr<const DelayShape> delay_shape = {};  ///< The one that `rules` points to.
};

/// The orders of one destination. Lanes share nothing: each has its own deliveries and machine.
/// So a route, or the lanes of a fleet, are one lane here, with the points of all its stops.
class Lane {
 public:
  Lane() = default;
  /// One stage. The points may come in any order and share times; their counts are above 0.
  explicit Lane(std::vector<Release> releases, std::string name = {});
  /// Two stages. The jobs may come in any order; those released together keep theirs.
  Lane(std::vector<Job> jobs, Sequencing sequencing, std::string name = {});

  const std::string& name() const { return name_; }
  Count orders() const { return orders_; }

  /// When orders become ready for delivery: the releases, or with two stages the completions. As
  /// for a policy, a point has the weight of its orders.
  std::span<const Release> points() const { return ready_.points; }

  bool two_stage() const { return !jobs_.empty(); }
  Sequencing sequencing() const { return sequencing_; }
  std::span<const Job> jobs() const { return jobs_; }
  /// With one stage, only its points are filled in.
  const Completions& completions() const { return ready_; }
  /// The delay that the orders have run up before they are ready.
  Cost flow() const { return flow_; }

  /// Takes lots in any order, with their own due times, and works out the rest.
  void set_details(LaneDetails details);
  const LaneDetails& details() const;
  const Route* route() const { return details().route.get(); }
  /// The lanes of this route, or just this lane if it is not a route.
  std::span<const Lane> stops() const;
  const DispatchRules& rules() const { return details().rules; }
  Queue queue() const {
    return {points(),
            details().lots,
            rules(),
            details().card.get(),
            details().fines.get(),
            details().fleet.get()};
  }
  bool has_history() const {
    const std::vector<Order>& history = stops()[0].details().history;
    return !history.empty() && history[0].shipped != never;
  }
  /// The lane's D for an order of priority 1. `default_d` applies if the lane has no price of its
  /// own.
  Time real_break_even(Time default_d) const { return details().break_even.value_or(default_d); }
  /// The lane's D for an order of weight 1.
  Time break_even(Time default_d) const {
    return Time(real_break_even(default_d).ticks() * rules().weight_unit);
  }
  /// A lane that shares no trips pays nothing for them.
  TripPrice trip() const { return details().trip.value_or(TripPrice{}); }
  /// The price of a trip as a D, for an order of weight 1.
  Time trip_break_even() const { return Time(trip().ticks.ticks() * rules().weight_unit); }
  /// The lane's orders, each counted by its priority.
  double weight() const;
  Prices prices(Time default_d) const { return {1 * break_even(default_d)}; }

 private:
  std::string name_;
  std::vector<Job> jobs_;
  Sequencing sequencing_ = Sequencing::fifo;
  Completions ready_;
  Count orders_ = 0;
  Cost flow_;
  std::shared_ptr<const LaneDetails> details_;
};

struct Route {
  std::vector<Lane> stops;
  std::vector<RouteOrder> orders;  ///< By release, with weights in the unit of the route's rules.
};

/// A lot as the policy of a route sees it. `unit` is the route's weight unit.
constexpr RouteOrder route_order(const Lot& lot, std::size_t lane, Count unit) {
  return {lot.release, lane, lot.weight(unit), lot.count, lot.due, lot.latest};
}

/// The stops have orders. They have a fleet, or a trip's price and the same calendar, or both.
Lane make_route(std::string name, std::vector<Lane> stops);

/// With the orders that are released from one time up to another. It may have none.
Lane lane_between(const Lane& lane, Time from, Time to);

struct Instance {
  struct LeftOut {
    Count bad_rows = 0;
    Count unshipped = 0;
  };

  std::vector<Lane> lanes;
  Clock clock = {};
  bool named_lanes = false;
  std::vector<std::string> order_names = {};  ///< Only where a command shows them.
  /// Its times were in UTC or had offsets, and are not those of a clock on the wall.
  bool absolute = false;
  LeftOut left_out = {};

  Count orders() const;
  /// The lanes themselves, whether or not they are on routes.
  std::vector<const Lane*> stops() const;
  bool two_stage() const { return lanes.front().two_stage(); }
  /// The first and the last time at which an order is released.
  Time first_release() const;
  Time last_release() const;
};

}  // namespace batchsim
