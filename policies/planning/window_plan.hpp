// Optimal deliveries for the orders that a policy can see.
#pragma once

#include <vector>

#include "batchsim/policy.hpp"
#include "offline/planner.hpp"

namespace batchsim::policies {

/// The best way to deliver each prefix of the pending and visible orders, from now on. Prefix 1 is
/// the pending orders, and each visible point makes one more.
class WindowPlan {
 public:
  explicit WindowPlan(Cost delivery_cost) : planner_(delivery_cost) {}

  /// Takes time in proportion to the number of visible points.
  void make(const View& view) {
    planner_.reset();
    released_ = view.released;
    prefixes_.resize(view.visible().size() + 2);
    for (std::uint32_t prefix = 1; prefix < prefixes_.size(); ++prefix) {
      const std::uint32_t before = planner_.add(prefix == 1 ? Release{view.now, view.pending_orders}
                                                            : view.known[released_ + prefix - 2]);
      prefixes_[prefix] = {planner_.optimum(), before, before == 0 ? prefix : first_batch(before)};
    }
  }

  std::size_t size() const { return prefixes_.size() - 1; }
  /// What a prefix costs from now on.
  Cost cost(std::size_t prefix) const { return prefixes_[prefix].cost; }
  /// The prefix that the first delivery for `prefix` takes: 1 if that delivery is now.
  std::uint32_t first_batch(std::size_t prefix) const { return prefixes_[prefix].first_batch; }

  /// The value of `View::released` at each delivery for `prefix`, the last one first.
  void list_stops(std::size_t prefix, std::vector<std::size_t>& stops) const {
    stops.clear();
    for (; prefix > 0; prefix = prefixes_[prefix].before) stops.push_back(released_ + prefix - 1);
  }

  /// What everything costs from now on, if nothing is delivered before the first visible point.
  Cost cost_if_held(const View& view) {
    planner_.reset();
    planner_.hold({view.now, view.pending_orders});
    for (const Release point : view.visible()) planner_.add(point);
    return planner_.optimum();
  }

 private:
  struct Prefix {
    Cost cost;
    std::uint32_t before = 0;  // The prefix that is delivered before its last batch.
    std::uint32_t first_batch = 0;
  };

  Planner planner_;
  std::vector<Prefix> prefixes_;
  std::size_t released_ = 0;
};

}  // namespace batchsim::policies
