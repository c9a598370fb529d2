#pragma once

#include <cassert>

#include "simulation/backlog.hpp"

namespace batchsim {

/// The hours and the capacity of a lane: when a vehicle can leave, and what fits in it.
class Gate {
 public:
  explicit Gate(const DispatchRules& rules) : hours_(rules), capacity_(rules.capacity) {}

  Time next_departure(Time time) { return hours_.next(time); }
  Load capacity() const { return capacity_; }
  bool is_filled_by(const Backlog& backlog) const {
    return capacity_ > 0 && backlog.load() >= capacity_;
  }

  /// The next full vehicle; or as one lot needs; or, unless it is to be `single`, as many as are
  /// alike.
  Departure load_full(Backlog& backlog, const View& view, bool single = false) const {
    assert(is_filled_by(backlog));
    if (backlog.load() == capacity_ && view.taken == 0 && !backlog.queue().rules.loads)
      return backlog.load_all(view);
    return load_some(backlog, view, single);
  }

 private:
  Departure load_some(Backlog& backlog, const View& view, bool single) const {
    Count orders = 0;
    Count vehicles = 1;
    if (backlog.queue().rules.loads) {
      Load load = 0;
      for (const Lot& lot : backlog.pending()) {
        if (orders > 0 && load + lot.load > capacity_) break;
        orders += lot.count;
        load += lot.load;
      }
      if (load > capacity_) vehicles = vehicles_for(load, capacity_);
    } else {
      const auto each = static_cast<Count>(capacity_);
      if (const Count at_front = backlog.points()[view.delivered].count; at_front > each && !single)
        vehicles = at_front / each;
      orders = vehicles * each;
    }
    Departure departure = backlog.load_front(orders, view);
    departure.delivery.vehicles = vehicles;
    return departure;
  }

  OpeningHours hours_;
  Load capacity_;
};

}  // namespace batchsim
