// Optimal deliveries for the orders that a policy can see.
#pragma once

#include <vector>

#include "batchsim/plugin.hpp"
#include "model/rate_card.hpp"
#include "offline/planner.hpp"

namespace batchsim::policies {

/// Orders that a plan still holds.
struct Holding {
  double orders = 0;
  double share = 0;  ///< The share of a vehicle; 0 without a capacity.
  double delay = 0;  ///< So far.
  Time latest = never;
  RateCard::Cargo cargo = {};  ///< Only under a rate card.
};

/// The best way to deliver each prefix of the pending and visible orders, from now on. Prefix 1 is
/// the pending orders, and each visible point makes one more.
class WindowPlan {
 public:
  explicit WindowPlan(const Setup& setup)
      : delivery_cost_(setup.delivery_cost()), planner_(delivery_cost_) {}

  /// Takes time in proportion to the number of visible points.
  void make(const View& view, bool /*every_stop*/ = false);
  Time edge() const { return prefixes_[size_ + 1].point.time; }

  std::size_t size() const { return size_; }
  /// What a prefix costs from now on.
  Cost cost(std::size_t prefix) const { return prefixes_[prefix].cost; }
  double real_cost(std::size_t prefix) const { return prefixes_[prefix].real_cost; }
  /// For prefix 1, all the pending orders, now.
  Release last_point(std::size_t prefix) const { return prefixes_[prefix].point; }
  /// The least that a schedule pays from now until the point after `prefix` comes, or until the
  /// window's edge.
  Cost bound(std::size_t prefix) const { return cost(prefix + 1) - delivery_cost_; }
  /// The prefix that the first delivery for `prefix` takes: 1 if that delivery is now.
  std::uint32_t first_batch(std::size_t prefix) const { return prefixes_[prefix].first_batch; }

  /// The time of each delivery for `prefix`, the last one first.
  void list_stops(std::size_t prefix, std::vector<Time>& stops) const {
    stops.clear();
    for (; prefix > 0; prefix = prefixes_[prefix].before) stops.push_back(last_point(prefix).time);
  }

  /// As `VehiclePlan::choose`, for the first delivery only. A `Holding` has only its orders set.
  template <class FindCharge>
  void choose(FindCharge find_charge, std::vector<Time>& stops) {
    const std::size_t all = size();
    const Time last = last_point(all).time;
    const double to_the_edge = to_double(edge() - last);
    double cheapest = real_cost(all);  // By the last release, of the plans that hold less.
    double orders = 0;
    double delay = 0;
    bool agreed = true;
    std::size_t holders = 0;
    // No branch in this loop depends on whether a plan is cheaper, which is hard to predict.
    for (std::size_t prefix = all; prefix-- > 0 && delay < cheapest;) {
      const Release point = last_point(prefix + 1);
      orders += static_cast<double>(point.count);
      delay += static_cast<double>(point.count) * to_double(last - point.time);
      const double own = real_cost(prefix) + delay;
      const bool is_cheaper = own < cheapest;
      const bool differs = prefix == 0 || first_batch(prefix) != first_batch(all);
      holders_[holders] = {prefix, orders, own + orders * to_the_edge};
      holders += is_cheaper ? 1 : 0;
      agreed = agreed && !(is_cheaper && differs);
      cheapest = std::min(cheapest, own);
    }
    std::size_t best = all;
    if (!agreed) {
      const auto charge = find_charge();
      double least = real_cost(all);
      for (const Holder& holder : std::span(holders_).first(holders)) {
        const double total = holder.cost + charge(Holding{holder.orders});
        // A tie goes to the plan that delivers everything, or else to the one that holds most.
        best = total <= least && total < real_cost(all) ? holder.prefix : best;
        least = std::min(least, total);
      }
    }
    if (best > 0) stops.push_back(last_point(first_batch(best)).time);
  }

  /// What everything costs from now on, if nothing is delivered before the first visible point.
  Cost cost_if_held(const View& view);

 private:
  struct Prefix {
    Cost cost;
    Release point;
    double real_cost = 0;
    std::uint32_t before = 0;  // The prefix that is delivered before its last batch.
    std::uint32_t first_batch = 0;
  };

  /// A plan that delivers a prefix and holds the rest, with its cost up to the window's edge.
  struct Holder {
    std::size_t prefix = 0;
    double orders = 0;
    double cost = 0;
  };

  void grow();
  void make_large(const View& view);
  bool make_small(const View& view);
  void set(std::uint32_t prefix, Release point, Cost cost, std::uint32_t before);

  Cost delivery_cost_;
  Planner planner_;
  std::vector<Prefix> prefixes_;  // The one after `size_` ends with an order at the window's edge.
  std::vector<Holder> holders_;
  std::uint32_t size_ = 0;
};

}  // namespace batchsim::policies
