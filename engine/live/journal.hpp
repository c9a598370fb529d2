// All that it takes to make a live depot again: a checkpoint, and the calls since.
#pragma once

#include <string>
#include <variant>
#include <vector>

#include "live/notice.hpp"
#include "model/limits.hpp"
#include "model/order.hpp"
#include "model/prices.hpp"

namespace batchsim::live {

/// Before every order, and before time has started.
inline constexpr Time long_ago = Time{} - limits::latest_departure;

/// What the caller calls an order, if anything.
using OrderId = std::variant<std::monostate, Count, std::string>;

struct OpenOrder {
  Time release;
  Count count = 1;
  Time due = never;
  Load load = Order::no_load;
  Priority priority = usual_priority;
  OrderId id = {};
};

/// The state of a depot as a fresh policy takes it over, apart from its orders.
struct Checkpoint {
  struct Lane {
    std::string name;
    DispatchRules seen = {};  ///< What its orders have shown: see `allow_for`.
  };

  std::vector<Lane> lanes;  ///< Also those that have come since.
  Time now = long_ago;
  Time last_event = long_ago;
  Time last_trip = never;
  Tally books = {};
  Notice notice = {};
  bool disturbed = false;          ///< The dock no longer does what a run of its orders would.
  Load aboard = 0;                 ///< The load of the last trip.
  std::vector<Time> returns = {};  ///< When the vehicles that are away come back.
};

struct Journal {
  /// The orders of the checkpoint come first, as `past` and `open`. A departure comes before the
  /// call that made it.
  enum class Kind : std::uint8_t { add, advance, deliver, cancel, close, departure, past, open };
  struct Entry {
    Kind kind = Kind::add;
    bool has_extra = false;  ///< The next of `extras` is its own.
    std::uint32_t lane = 0;
    Time time = {};  ///< For an order, its release.
    Count orders = 0;
  };
  /// What few entries need.
  struct Extra {
    OrderId id = {};
    Time due = never;
    Count vehicles = 1;
    Load load = Order::no_load;
    Priority priority = usual_priority;
    friend bool operator==(const Extra&, const Extra&) = default;
  };

  void write(Entry entry, const Extra& extra) {
    entry.has_extra = extra != Extra{};
    entries.push_back(entry);
    if (entry.has_extra) extras.push_back(extra);
  }
  void write(Kind kind, std::uint32_t lane, const OpenOrder& order) {
    write({kind, false, lane, order.release, order.count},
          {order.id, order.due, 1, order.load, order.priority});
  }
  static OpenOrder order_of(const Entry& entry, const Extra& extra) {
    return {entry.time, entry.orders, extra.due, extra.load, extra.priority, extra.id};
  }
  static bool is_order(const Entry& entry) {
    return entry.kind == Kind::add || entry.kind == Kind::past || entry.kind == Kind::open;
  }

  /// Calls `visit(entry, extra)` for each entry.
  template <class Visit>
  void read(Visit visit) const {
    const Extra none;
    auto extra = extras.begin();
    for (const Entry& entry : entries) visit(entry, entry.has_extra ? *extra++ : none);
  }

  std::vector<Entry> entries = {};
  std::vector<Extra> extras = {};
  Checkpoint checkpoint = {};
};

}  // namespace batchsim::live
