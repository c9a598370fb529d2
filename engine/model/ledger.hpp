// Where every departure is priced and checked, whether a policy, history or the optimum made it.
#pragma once

#include <array>
#include <optional>
#include <string_view>
#include <utility>

#include "base/decimal.hpp"
#include "model/prices.hpp"
#include "model/queue.hpp"

namespace batchsim {

/// What made a delivery leave at that moment.
enum class Cause { decision, capacity, booked, promise, history, fines };
inline constexpr std::array<std::string_view, 6> cause_names{"decision", "capacity", "booked",
                                                             "promise",  "history",  "fines"};

/// In words, where no policy gave a reason.
inline constexpr std::array<const char*, 6> departure_reasons{
    "",
    "the vehicle is full",
    "this departure was booked",
    "an order has reached its latest departure",
    "it really left then",
    "waiting would cost more in fines than the delivery does"};

struct Departure {
  Delivery delivery;  ///< Its delay is the sum of the orders' waits, whatever their priorities.
  Load load = 0;
  Cause cause = Cause::decision;
  std::span<const Release> points = {};  ///< Its orders, on a lane without lots.
  std::span<const Lot> lots = {};        ///< The ledger sums up `delivery` and `load` from these.
  const char* reason = nullptr;          ///< That of a route's policy.
  bool may_be_cut = true;                ///< A rate card may bill it as several consignments.
  Time wanted_at = never;                ///< When it would have left, had a vehicle been free.

  // The ledger sets the rest.
  Tally cost = {};
  Tally extras = {};      ///< Fines, hiring, the wait under way, and what a shape of delay adds.
  Count tariff_line = 0;  ///< The line of the rate card that priced it, or 0.
  Time back = never;      ///< With a fleet, when the vehicle that it takes comes back.
  Time under_way = {};    ///< How long its orders still wait, if waits end on the return.
  bool starts_a_trip = false;  ///< On a route.
  Cost wait_for_vehicle = {};  ///< The sum over its orders.
  Time longest_wait = {};
  Count late = 0;  ///< The orders that leave after they were due.

  /// With handling time, an order may really have left before its release, and so has not waited.
  Time wait_of(const Lot& lot) const {
    return std::max(Time{}, delivery.time - lot.release + lot.head_start) + under_way;
  }
  /// Calls `visit(release, orders, wait)` for each of its points or lots.
  template <class Visit>
  void for_each_wait(Visit visit) const {
    for (const auto [time, count] : points) visit(time, count, delivery.time - time + under_way);
    for (const Lot& lot : lots) visit(lot.release, lot.count, wait_of(lot));
  }
};

/// Throws an InputError that says that the fleet's work goes on beyond the range of time.
[[noreturn]] void refuse_endless_work();

/// What came of a run. Delay and waits count from release, so with two stages they include the
/// first.
struct Outcome {
  Tally tally;
  Time longest_wait;
  Count forced = 0;       ///< Deliveries that the simulator made after the last event.
  Count uncertified = 0;  ///< Phases that missed their ratio.
  Count late = 0;         ///< Orders that left after they were due.
  Count vehicles = 0;     ///< The deliveries on lanes with a capacity.
  double filled = 0;      ///< How many vehicles the load of those lanes would fill.
  double load = 0;        ///< Only under rules, or with loads.
  Count left_closed = 0;  ///< Deliveries in closed hours. Only history should have any.
  Count overloaded = 0;   ///< Deliveries over the capacity. Only history should have any.
  /// The wait of all orders while their lane was booked and the dock was open.
  Cost wait_for_vehicle = {};
  double time_away = 0;   ///< Added up over the fleet's vehicles, in ticks.
  double time_owned = 0;  ///< The fleet times the span from the first release to the last return.

  Outcome& operator+=(const Outcome& other);
  /// Adds what a lane with those rules has carried.
  void add_load(Load carried, const DispatchRules& rules);
};

/// What a departure that the ledger has entered adds to the outcome of its own lane. A trip that it
/// shares is no part of that.
Outcome outcome_of(const Departure& departure, const DispatchRules& rules);

/// The books of a depot. Departures come in order of time, and those of one instant share a trip
/// for as long as they fit in it.
class Ledger {
 public:
  explicit Ledger(const std::optional<TripPrice>& trip = {}) : trip_(trip) {}

  /// `flat` is the price of a delivery, unless the lane has a rate card.
  void add_lane(const Queue& queue, Cost flat) {
    lanes_.push_back(
        {queue.rules, OpeningHours(queue.rules), flat, queue.card, queue.fines, queue.fleet});
    if (queue.fleet != nullptr) fleet_.resize(queue.fleet->vehicles);
  }

  /// Prices a departure, and calls `visit` with it: or with each of the consignments into which a
  /// rate card cuts it. `oldest` is the earliest release among its points. Without `ruled`, the
  /// lane has neither rules nor lots nor trips.
  template <bool ruled = true, class Visit>
  void enter(Departure& departure, Time oldest, Visit visit) {
    if (!ruled || departure.lots.empty()) {
      enter_points(departure, oldest);
      if constexpr (ruled) check(departure, true);
      return visit(departure);
    }
    const std::span<const Lot> all = departure.lots;
    const std::vector<std::uint32_t> ends = cut(departure);
    for (std::size_t start = 0, part = 0; start < all.size(); start += departure.lots.size()) {
      departure.lots = all.first(ends.empty() ? all.size() : ends[part++]).subspan(start);
      enter_lots(departure);
      check(departure, start == 0);
      visit(departure);
    }
  }

  /// What it would cost to send those lots now, with the trip and any hiring, for orders of
  /// priority 1. Only a rate card looks at the lots.
  Cost price_of_leaving(std::size_t lane, std::span<const Lot> lots, Time now) const;
  /// What the delay of lots that are still waiting has cost by `now`.
  Tally delay_of(std::span<const Lot> lots, std::size_t lane, Time now) const;
  void charge(const Tally& more) { outcome_.tally += more; }
  bool has_trips() const { return trip_.has_value(); }
  const std::optional<TripPrice>& trip() const { return trip_; }
  /// When the latest trip left. Another stop at that instant pays for none.
  Time last_trip() const { return last_trip_; }
  /// Whether a stop with that load would go with the latest trip.
  bool joins_the_trip(std::size_t lane, Time now, Load load) const {
    const Load capacity = lanes_[lane].rules.capacity;
    return trip_ && last_trip_ == now && (capacity == 0 || aboard_ + load <= capacity);
  }
  /// What the latest trip carries.
  Load aboard() const { return aboard_; }
  const Fleet& fleet() const { return fleet_; }
  /// Goes on from books that another ledger has kept.
  void carry_over(const Tally& tally, Time last_trip, Load aboard, std::span<const Time> returns) {
    charge(tally);
    last_trip_ = last_trip;
    aboard_ = aboard;
    for (const Time back : returns) fleet_.send(Time{} - never, back);
  }

  const Tally& tally() const { return outcome_.tally; }
  Outcome outcome() const {
    Outcome all = outcome_;
    if (first_release_ != never)
      all.time_owned =
          static_cast<double>(fleet_.size()) * to_double(last_return_ - first_release_);
    for (const Account& lane : lanes_) {
      all.add_load(lane.load, lane.rules);
      if (lane.rules.capacity > 0) all.vehicles = trip_ ? all.tally.trips : all.tally.deliveries;
    }
    return all;
  }

 private:
  struct Account {
    DispatchRules rules;
    OpeningHours hours;
    Cost flat;
    const RateCard* card = nullptr;
    const Fines* fines = nullptr;
    const FleetTerms* fleet = nullptr;
    Load load = 0;
  };

  void enter_points(Departure& departure, Time oldest) {
    const Delivery& delivery = departure.delivery;
    departure.cost = Prices{lanes_[delivery.stop].flat}.of(delivery);
    outcome_.tally.delay += delivery.delay;
    outcome_.tally.waits += delivery.delay;
    outcome_.tally.deliveries += delivery.vehicles;
    outcome_.tally.fares += departure.cost.fares;
    departure.longest_wait = delivery.time - oldest;
    outcome_.longest_wait = std::max(outcome_.longest_wait, departure.longest_wait);
  }

  /// The end of each consignment among the departure's lots; or none, if it stays whole.
  std::vector<std::uint32_t> cut(const Departure& departure) const;
  void enter_lots(Departure& departure);

  void enter_extras(Departure& departure, bool needs_a_vehicle);
  void fine(Departure& departure);
  void wait_until_the_return(Departure& departure);
  void take_a_vehicle(Departure& departure);
  void note_the_waits(Departure& departure);

  /// Counts the trip, the vehicle and whatever breaks a rule. Only the `first` of a departure's
  /// consignments needs a vehicle.
  void check(Departure& departure, bool first) {
    Account& lane = lanes_[departure.delivery.stop];
    const Time now = departure.delivery.time;
    for (const Release point : departure.points) {
      if (now <= promise(lane.rules, point.time)) break;
      departure.late += point.count;
    }
    outcome_.late += departure.late;
    const Load room = departure.delivery.vehicles * lane.rules.capacity;
    outcome_.overloaded += room > 0 && departure.load > room ? 1 : 0;
    outcome_.left_closed += lane.hours.next(now) > now ? 1 : 0;
    lane.load += departure.load;
    const bool joins = joins_the_trip(departure.delivery.stop, now, departure.load);
    if (trip_) {
      departure.starts_a_trip = !joins;
      if (!joins) charge(trip_->of(1));
      aboard_ = (joins ? aboard_ : 0) + departure.load;
      last_trip_ = now;
    }
    if (lane.fines != nullptr || lane.fleet != nullptr || lane.rules.delay_shape != nullptr)
      enter_extras(departure, first && !joins);
  }

  std::vector<Account> lanes_;
  std::optional<TripPrice> trip_;
  Time last_trip_ = never;
  Load aboard_ = 0;
  Fleet fleet_;
  Time first_release_ = never;  // This and the next are kept only with a fleet.
  Time last_return_ = Time{} - never;
  Outcome outcome_;
};

}  // namespace batchsim
