// Orders as they are loaded.
#pragma once

#include <span>
#include <vector>

#include "batchsim/rules.hpp"
#include "model/priority.hpp"

namespace batchsim {

class RateCard;

/// When the maximum wait ends for an order.
constexpr Time promise(const DispatchRules& rules, Time release) {
  return rules.max_wait == never ? never : release + rules.max_wait;
}

/// The vehicles that a consignment needs to itself.
constexpr Count vehicles_for(Load load, Load capacity) {
  return static_cast<Count>((load + capacity - 1) / capacity);
}

/// The order of loading: by release, then by due time, then heaviest first.
bool loads_before(const Consignment& a, const Consignment& b);

/// The same with priorities, which come next: for counts that are weights, and their real orders.
bool loads_before(const Consignment& a, Count a_orders, const Consignment& b, Count b_orders);

/// Sorts them so, with any real counts. It also applies the maximum wait, and sets each latest
/// departure.
void put_in_loading_order(std::vector<Consignment>& consignments, std::vector<Count>& real_counts,
                          const DispatchRules& rules);

/// A list of consignments. Without loads and due dates, each release point is one.
struct Queue {
  std::span<const Release> points;
  std::span<const Consignment> consignments;
  DispatchRules rules;
  std::span<const Count> real_counts = {};  ///< With priorities, for each consignment.
  const RateCard* card = nullptr;

  bool plain() const { return consignments.empty(); }
  std::size_t size() const { return plain() ? points.size() : consignments.size(); }
  Time release(std::size_t i) const { return plain() ? points[i].time : consignments[i].release; }
  Count count(std::size_t i) const { return plain() ? points[i].count : consignments[i].count; }
  Count real_count(std::size_t i) const { return rules.priorities ? real_counts[i] : count(i); }
  Priority priority(std::size_t i) const {
    return priority_of(count(i), real_count(i), rules.weight_unit);
  }
  Load load(std::size_t i) const { return plain() ? points[i].count : consignments[i].load; }
  Time latest(std::size_t i, OpeningHours& hours) const {
    return plain() ? hours.latest_departure(points[i].time, promise(rules, points[i].time))
                   : consignments[i].latest;
  }
};

}  // namespace batchsim
