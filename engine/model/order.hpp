// All that is known of an order. Files, lists and generators all give this record.
#pragma once

#include <algorithm>

#include "batchsim/rules.hpp"
#include "model/priority.hpp"

namespace batchsim {

/// One order, one line of it, or `count` orders that are alike. A time that is not given is
/// `never`.
///
/// A lane keeps only the part that it needs: a `Release` without rules, the `Lot` with
/// loads or due dates, and the whole record with shipped times. Its `id` is its place in
/// `Instance::order_names`, from 1; or 0.
struct Order : Lot {
  static constexpr Load no_load = -1;

  Order() {
    release = never;
    load = no_load;
  }

  Time processing;         ///< The time that each of its orders takes on the machine.
  Time placed = never;     ///< Set once the order is taken in, and no later than its release.
  Time ready = never;      ///< When a table says that it could leave. That becomes its release.
  Time shipped = never;    ///< When it really left.
  Time placed_by = never;  ///< The order cannot have been placed after this, since it was shipped.
  std::uint32_t lane = 0;
  std::uint32_t shipment = 0;  ///< Those that share it left together. 0: those that share the time.
  bool has_a_shipped_date =
      false;  ///< With no time of day, so that `shipped` is the end of that day.
  bool has_only_a_shipped_time = false;  ///< That stands for when it was placed too.

  /// Takes in another line of the same order. `combine` joins their amounts.
  template <class Combine>
  void merge(const Order& line, Combine combine) {
    release = std::min(release, line.release);
    due = std::min(due, line.due);
    if (line.ready != never) ready = ready == never ? line.ready : std::max(ready, line.ready);
    priority = std::max(priority, line.priority);
    processing = Time(static_cast<std::int64_t>(
        std::min<Wide>(combine(processing.ticks(), line.processing.ticks()), never.ticks() / 2)));
    load = load == no_load || line.load == no_load ? std::max(load, line.load)
                                                   : combine(load, line.load);
    const bool left_later = line.shipped != never && (shipped == never || line.shipped > shipped);
    if (shipment == 0 || (left_later && line.shipment != 0)) shipment = line.shipment;
    if (!left_later) return;
    shipped = line.shipped;
    placed_by = line.placed_by;
    has_a_shipped_date = line.has_a_shipped_date;
  }
};

}  // namespace batchsim
