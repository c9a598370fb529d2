// What a fleet's past says of its future: the price of a vehicle's time, and of leaving orders
// behind.
#pragma once

#include "batchsim/plugin.hpp"

namespace batchsim::policies {

/// What a delivery on a lane costs before any hiring.
inline Cost flat_price(const RouteView& view, std::size_t lane) {
  return view.trip + view.lanes[lane].stop;
}

/// Time is cut into slots that repeat: through the week, or else as one slot for all time. Costs
/// are in the view's unit.
class FleetOutlook {
 public:
  explicit FleetOutlook(const Setup& setup) : day_(setup.day) {}

  /// Learns again from the released orders, if there are enough new ones or new lanes.
  void update(const RouteView& view);

  /// The weight that has come on a lane of late, over what was to be expected. It matters only
  /// while there is no weekly rhythm to go by.
  double level(const RouteView& view, std::size_t lane) const;

  Time slot() const { return slot_; }
  /// What one vehicle's time is worth between two times.
  double price_between(Time from, Time to) const {
    return sum_until(price_sums_, to) - sum_until(price_sums_, from);
  }
  /// That of the orders which a lane can expect between two times.
  double weight_between(std::size_t lane, Time from, Time to) const {
    return sum_until(tables_[lane].arrival_sums, to) - sum_until(tables_[lane].arrival_sums, from);
  }
  /// What it adds to a lane's future cost that so much weight stays for a while after that time.
  double cost_of_staying(std::size_t lane, Time time, double weight) const;

 private:
  static constexpr std::size_t states = 48;

  struct Table {
    double step = 1;            // The weight from one state to the next.
    std::vector<float> values;  // By slot and then by state.
    std::vector<double> arrival_sums = {0};
  };
  struct LanePast;

  std::vector<LanePast> pasts_of(const RouteView& view, Time from) const;
  void choose_slots(const RouteView& view, std::span<const LanePast> pasts, Time span);
  void learn_prices(const RouteView& view, std::span<const LanePast> pasts, Time from);
  std::vector<double> profile_of(std::span<const Lot> lots, Time from, Time to) const;
  Table table_for(const RouteView& view, std::size_t lane, const LanePast& past,
                  std::span<const double> arrivals) const;
  std::size_t slot_of(Time time) const;
  double sum_until(std::span<const double> sums, Time time) const;

  Time day_;
  Time learn_by_ = Time{} - never;
  Time grain_;  // The latest releases are whole multiples of it apart.
  Time slot_;
  std::size_t learnt_from_ = 0;  // So many released orders.
  std::size_t slots_ = 1;
  std::vector<double> price_sums_;  // Up to the start of each slot, and of the next cycle.
  std::vector<Table> tables_;
};

}  // namespace batchsim::policies
