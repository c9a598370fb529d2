// Orders as they are loaded.
#pragma once

#include <span>
#include <vector>

#include "batchsim/rules.hpp"
#include "model/fleet.hpp"
#include "model/priority.hpp"

namespace batchsim {

class RateCard;

/// When the maximum wait ends for an order.
constexpr Time promise(const DispatchRules& rules, Time release) {
  return rules.max_wait == never ? never : release + rules.max_wait;
}

/// The vehicles that a lot needs to itself.
constexpr Count vehicles_for(Load load, Load capacity) {
  return static_cast<Count>((load + capacity - 1) / capacity);
}

/// The load of so many of a lot's orders.
constexpr Load load_of_part(const Lot& lot, Count orders) {
  return orders == lot.count ? lot.load : lot.load / lot.count * orders;
}

/// Makes a lane's rules say what this lot shows of its orders, and their weight unit suit it.
constexpr void allow_for(const Lot& lot, DispatchRules& rules) {
  if (lot.priority % usual_priority != 0)
    rules.weight_unit = weight_unit_with(rules.weight_unit, lot.priority);
  rules.light_orders = rules.light_orders || lot.priority < usual_priority;
  rules.weightless = rules.weightless || lot.load == 0;
}

/// Applies the maximum wait to a lot, and sets its latest departure unless lateness is `fined`.
inline void set_deadlines(Lot& lot, const DispatchRules& rules, bool fined, OpeningHours& hours) {
  lot.due = std::min(lot.due, promise(rules, lot.release));
  lot.latest = fined ? never : hours.latest_departure(lot.release, lot.due);
}

/// The order of loading: by release, then by due time, and then the greatest load, priority and
/// number of orders first.
bool loads_before(const Lot& a, const Lot& b);

/// Sets their deadlines, and sorts them so.
void put_in_loading_order(std::vector<Lot>& lots, const DispatchRules& rules, bool fined = false);

/// How far departures have come in a list of points, lots or orders that is in the order of
/// loading.
class QueueFront {
 public:
  /// Moves past so many orders, and calls `visit(item, orders)` for the part of each item they
  /// take.
  template <class Items, class Visit>
  void take(const Items& all, Count orders, Visit visit) {
    while (orders > 0) {
      const auto& item = all[item_];
      const Count part = std::min(orders, item.count - taken_);
      visit(item, part);
      orders -= part;
      taken_ = (taken_ + part) % item.count;
      item_ += taken_ == 0 ? 1 : 0;
    }
  }

 private:
  std::size_t item_ = 0;
  Count taken_ = 0;  // The orders of that item which have left.
};

/// The orders of a lane, in the order of loading. Without loads and due dates it needs no lots, and
/// each release point stands for one.
struct Queue {
  std::span<const Release> points;
  std::span<const Lot> lots;
  DispatchRules rules;
  const RateCard* card = nullptr;
  const Fines* fines = nullptr;
  const FleetTerms* fleet = nullptr;

  bool plain() const { return lots.empty(); }
  std::size_t size() const { return plain() ? points.size() : lots.size(); }
  Time release(std::size_t i) const { return plain() ? points[i].time : lots[i].release; }
  Count count(std::size_t i) const { return plain() ? points[i].count : lots[i].count; }
  Count weight(std::size_t i) const {
    return plain() ? points[i].count : lots[i].weight(rules.weight_unit);
  }
  Load load(std::size_t i) const { return plain() ? points[i].count : lots[i].load; }
  Time latest(std::size_t i, OpeningHours& hours) const { return lot(i, hours).latest; }
  Lot lot(std::size_t i, OpeningHours& hours) const {
    if (!plain()) return lots[i];
    Lot all{points[i].time, points[i].count, never, never, points[i].count};
    set_deadlines(all, rules, fines != nullptr, hours);
    return all;
  }
};

}  // namespace batchsim
