// The dispatch rules of a lane, as a policy may read them. The simulator enforces them, so a policy
// is free to ignore them.
#pragma once

#include <algorithm>
#include <optional>
#include <span>

#include "batchsim/model.hpp"

namespace batchsim {

/// An exact amount of load. `DispatchRules::load_unit` of these make a load of 1.
using Load = Wide;

/// The times at which a delivery may leave. `OpeningHours` is a faster way to read them.
class DockCalendar {
 public:
  /// A time when the dock is closed, and the open spell that follows. Either may be a single
  /// instant.
  struct Stretch {
    Time last_open;  ///< The last open instant before `opens`.
    Time opens;
    Time closes;  ///< The last instant of the spell.
  };

  virtual ~DockCalendar() = default;

  /// The stretch with `last_open < time <= closes`.
  virtual Stretch around(Time time) const = 0;
  /// The time after which the opening hours repeat, apart from closed days and changes of the
  /// clocks.
  virtual Time period() const = 0;
};

/// A set of kinds of rule, made of the bits in the namespace `rule`.
using RuleSet = std::uint16_t;

namespace rule {
inline constexpr RuleSet calendar = 1;
inline constexpr RuleSet capacity = 2;
inline constexpr RuleSet promises = 4;
inline constexpr RuleSet zero_loads = 8;  ///< A capacity, and orders that take up none of it.
inline constexpr RuleSet tariff = 16;
inline constexpr RuleSet hiring = 32;  ///< A fleet, and hired vehicles beside it.
inline constexpr RuleSet delay_shape = 64;
}  // namespace rule

/// What a batch pays for its orders' waits, where that is not their sum. A batch is a list of
/// release points, the oldest first.
class DelayShape {
 public:
  virtual ~DelayShape() = default;
  /// What the batch pays if it leaves at `time`.
  virtual Cost of(std::span<const Release> batch, Time time) const = 0;
  /// How much more a batch pays at `time` if it takes the `older` points too. Its own first release
  /// is `oldest`.
  virtual Cost added_by(std::span<const Release> older, Time oldest, Time time) const = 0;
  /// The last instant at which the batch pays at most `limit`, which is not negative.
  virtual Time last_within(std::span<const Release> batch, Cost limit) const = 0;
};

/// What makes the vehicles of a fleet batch servers.
struct Service {
  Time time_per_load = {};           ///< What each unit of load adds to the round trip.
  bool waits_end_on_return = false;  ///< An order waits until its vehicle is back.

  bool any() const { return time_per_load > Time{} || waits_end_on_return; }
  /// What that load adds to the round trip, to the nearest tick. It is cut short at 2^62 ticks.
  Time time_for(Load load, Load load_unit) const {
    const Wide each = time_per_load.ticks();
    const Wide ticks = load_unit == 1 ? each * load
                                      : each * (load / load_unit) +
                                            (each * (load % load_unit) + load_unit / 2) / load_unit;
    return Time(static_cast<std::int64_t>(std::min(ticks, Wide{1} << 62)));
  }
};

struct DispatchRules {
  const DockCalendar* calendar = nullptr;  ///< Null if the dock is always open. It outlives a run.
  Load capacity = 0;                       ///< 0 if a vehicle takes any amount.
  Load load_unit =
      1;  ///< The `Load` that stands for 1. If `loads` is false, each order has this load.
  Time max_wait = never;
  bool loads = false;       ///< Orders have loads, and the orders of one row stay together.
  bool weightless = false;  ///< Some order has a load of 0.
  bool due_dates = false;
  bool tariff = false;        ///< A rate card prices the deliveries. This implies `loads`.
  bool priorities = false;    ///< Some orders weigh more than others. This implies `loads`.
  bool light_orders = false;  ///< Some priority is under 1.
  /// The factor by which priorities were scaled to make them whole numbers, which are the weights.
  /// D is scaled by the same factor, so comparisons with D stay true.
  std::uint16_t weight_unit = 1;
  /// Null if a batch pays the sum of its orders' waits. It outlives a run.
  const DelayShape* delay_shape = nullptr;

  bool promises() const { return due_dates || max_wait != never; }
  bool any() const { return calendar != nullptr || capacity > 0 || promises(); }
  RuleSet in_force() const {
    return (calendar != nullptr ? rule::calendar : 0) | (capacity > 0 ? rule::capacity : 0) |
           (promises() ? rule::promises : 0) | (capacity > 0 && weightless ? rule::zero_loads : 0) |
           (tariff ? rule::tariff : 0) | (delay_shape != nullptr ? rule::delay_shape : 0);
  }
};

/// Orders that stand together in the queue. They share their release, due time and priority.
struct Lot {
  Time release;
  Count count = 1;      ///< The number of orders, whatever their priority.
  Time due = never;     ///< The earlier of its own due time and the end of the maximum wait.
  Time latest = never;  ///< The last open instant at which these orders can leave in time.
  Load load = 1;        ///< The total load of these orders.
  std::uint32_t priority = 1000;  ///< The priority of each order, in thousandths.
  std::uint32_t id = 0;           ///< The simulator's own number for this lot.
  Time head_start =
      {};  ///< How long the orders had already waited at `release`. See `View::head_start`.

  /// How fast the lot's delay grows. `unit` is the lane's `DispatchRules::weight_unit`.
  constexpr Count weight(Count unit) const { return count * (priority * unit / 1000); }
};

/// What an order pays for leaving after its due time, whatever its priority. With fines, no order
/// has a latest departure.
struct Fines {
  Cost once;
  double rate = 0;  ///< The further cost of each tick by which an order is late.

  /// The fines for that many late orders, whose lateness adds up to `lateness`.
  Cost of(Count orders, Cost lateness) const {
    const Cost fixed = orders * once;
    return rate == 0
               ? fixed
               : fixed + Cost(static_cast<Wide>(static_cast<long double>(lateness.ticks()) * rate));
  }
};

/// A carrier's rate card, for one lane.
class Tariff {
 public:
  virtual ~Tariff() = default;
  /// The price of one consignment, or nothing if the card has no row for that load.
  virtual std::optional<Cost> price(Load load) const = 0;
  /// The price of sending these orders, when they are cut into consignments in the cheapest way
  /// that keeps their order.
  virtual Cost fare(std::span<const Lot> orders) const = 0;
  /// The heaviest load up to which every consignment has the same price.
  virtual Load flat_up_to() const = 0;
};

/// Reads a calendar. It is fastest when each time is near the last one asked about.
class OpeningHours {
 public:
  explicit OpeningHours(const DispatchRules& rules) : calendar_(rules.calendar) {
    if (calendar_ == nullptr) ahead_ = behind_ = {Time{} - never, Time{} - never, never};
  }

  /// The first open instant from `time` on.
  Time next(Time time) { return std::max(time, find(ahead_, time).opens); }
  /// The last open instant up to `time`.
  Time last(Time time) { return time >= find(behind_, time).opens ? time : behind_.last_open; }
  /// The last open instant up to `due`; or the first from `release` on, if that is later.
  Time latest_departure(Time release, Time due) {
    if (due == never) return never;
    const Time in_time = last(due);
    return in_time >= release ? in_time : next(release);
  }

 private:
  const DockCalendar::Stretch& find(DockCalendar::Stretch& known, Time time) const {
    if ((time <= known.last_open || time > known.closes) && calendar_ != nullptr)
      known = calendar_->around(time);
    return known;
  }

  const DockCalendar* calendar_;
  DockCalendar::Stretch ahead_;
  DockCalendar::Stretch behind_;
};

}  // namespace batchsim
