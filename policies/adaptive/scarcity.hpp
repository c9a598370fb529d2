#pragma once

#include <array>
#include <map>

#include "adaptive/demand_model.hpp"

namespace batchsim::policies {

/// Estimates what it costs the orders to come that one of a fleet's vehicles leaves now.
///
/// The orders that are expected in a time h, before the k-th other vehicle is back, have k
/// departures to share. If lane i gets x_i of them, one departure fewer adds about
/// h (sum of x_i / sqrt(x_i + 2))^2 / (2 k^2) to their delay. The worst k counts.
///
/// Each view needs a free vehicle, and the views' times must not go back.
class Scarcity {
 public:
  explicit Scarcity(Setup setup) : setup_(std::move(setup)) {}

  /// That cost, for each tick of the vehicle's round trip.
  double cost_for_a_tick(const RouteView& view);
  /// Whether more orders are to be expected, and a vehicle's time is worth several deliveries.
  bool is_tight(const RouteView& view);

 private:
  static constexpr std::size_t scales = 7;

  void observe(const RouteView& view);
  double round_trip() const { return std::max(1.0, weight_times_trip_ / weight_before_.back()); }
  /// From two round trips down, each a quarter of the one before.
  double span_of(std::size_t scale) const {
    return std::ldexp(2 * round_trip(), -2 * static_cast<int>(scale));
  }
  double expected_until(const RouteView& view, Time until) const;
  double sum_of_roots(double weight);

  Setup setup_;
  std::optional<DemandModel> model_;  // The demand of all lanes together.
  std::vector<Release> points_;
  std::vector<double> weight_before_{0};  // For each of the view's known orders.
  std::vector<double> weight_of_lane_;
  std::vector<std::size_t> lanes_;  // Those that have had orders, in the order of their first.
  double weight_times_trip_ = 0;
  // The weight of the latest orders, which fades over the span of each scale: as of the last point,
  // and as of the window's edge.
  std::array<double, scales> recent_{};
  std::array<double, scales> lately_{};
  Time observed_until_ = never;
  std::map<int, double> roots_;  // `sum_of_roots` on a ladder of weights.
  std::size_t roots_until_ = 0;  // The roots hold up to so many orders.
};

}  // namespace batchsim::policies
