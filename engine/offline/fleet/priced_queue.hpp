// A lane's queue, with what any stretch of it costs to send at any time.
#pragma once

#include <utility>

#include "model/prices.hpp"
#include "model/queue.hpp"
#include "offline/fleet/late_orders.hpp"

namespace batchsim::fleet {

/// More than any schedule costs. It is the price of breaking a promise that has no fine.
inline constexpr Cost forbidden{Wide{1} << 112};

struct LaneTerms {
  Cost flat;  ///< The price of a delivery without a card.
  Time round_trip = {};
  std::optional<Cost> premium = {};
  Count finer = 1;   ///< All costs are so many times those in the lane's own unit.
  double worth = 1;  ///< A card's prices and the fines count so many times.
  Service service = {};
};

/// A place in it is a number of parcels: lots or, where a vehicle may take a part of one, orders. A
/// batch is the parcels from one place up to another.
class PricedQueue {
 public:
  /// Nothing leaves before `start`.
  PricedQueue(const Queue& queue, const LaneTerms& terms, Time start = Time{} - never);

  std::size_t size() const { return ready_.size(); }
  const LaneTerms& terms() const { return terms_; }
  const DispatchRules& rules() const { return rules_; }
  /// Whether a batch's cost is a straight line in the time at which it leaves.
  bool is_linear() const { return !promises_; }
  bool has_card() const { return card_ != nullptr; }

  /// The first time at which a batch that ends at `end` can leave.
  Time ready(std::size_t end) const { return ready_[end - 1]; }
  /// The end of the parcels that are ready by then.
  std::size_t ready_by(Time time, std::size_t from = 0) const;
  /// The end of the longest batch from there that fits in a vehicle. It has at least one parcel.
  std::size_t longest_from(std::size_t first) const {
    return longest_.empty() ? size() : longest_[first];
  }

  Count orders(std::size_t first, std::size_t end) const { return orders_[end] - orders_[first]; }
  Count weight(std::size_t first, std::size_t end) const { return weights_[end] - weights_[first]; }
  /// The sum of weight times release.
  Cost moment(std::size_t first, std::size_t end) const { return moments_[end] - moments_[first]; }
  LateOrders::Late late(std::size_t first, std::size_t end, Time time) const {
    return promises_ ? late_.at(time, first, end) : LateOrders::Late{};
  }
  Cost fines(std::size_t first, std::size_t end, Time time) const;
  /// The batch's delay and fines, if it leaves then.
  Cost waiting(std::size_t first, std::size_t end, Time time) const {
    const Cost delay = weight(first, end) * time - moment(first, end);
    return promises_ ? delay + fines(first, end, time) : delay;
  }
  Cost price(std::size_t first, std::size_t end) const {
    return lots_.empty() ? terms_.flat : price_of_lots(first, end);
  }
  /// Where orders have loads of their own, it is known only with a card or a `Service`.
  Load load(std::size_t first, std::size_t end) const {
    return rules_.loads && !loads_.empty() ? loads_[end - 1] - (first > 0 ? loads_[first - 1] : 0)
           : rules_.loads                  ? 0
                                           : orders(first, end);
  }
  /// How long the batch takes a vehicle.
  Time away(std::size_t first, std::size_t end) const {
    return terms_.round_trip + terms_.service.time_for(load(first, end), rules_.load_unit);
  }
  /// All that the batch costs if it leaves then, with any wait under way.
  Cost cost_of_batch(std::size_t first, std::size_t end, Time time) const {
    return price(first, end) +
           waiting(first, end, terms_.service.waits_end_on_return ? time + away(first, end) : time);
  }
  Delivery delivery(std::size_t first, std::size_t end, Time time) const;

 private:
  void find_longest_batches(std::span<const Load> loads);
  Cost price_of_lots(std::size_t first, std::size_t end) const;
  Count vehicles(std::size_t first) const;

  LaneTerms terms_;
  DispatchRules rules_;
  const RateCard* card_;
  const Fines* fines_;
  bool promises_;
  std::vector<Time> ready_;
  std::vector<Count> orders_{0};
  std::vector<Count> weights_{0};
  std::vector<Cost> moments_{Cost{}};
  std::vector<std::uint32_t> longest_;
  std::span<const Lot> lots_;  // Only if the price depends on the load.
  std::vector<Load> loads_;    // Their sums, with a card or a service.
  LateOrders late_;
};

}  // namespace batchsim::fleet
