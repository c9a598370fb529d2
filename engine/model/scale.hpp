// The conversion between the user's units and ticks.
#pragma once

#include <optional>
#include <vector>

#include "model/duration.hpp"
#include "model/prices.hpp"

namespace batchsim {

/// A tick is the largest power of ten of a second (or of the bare unit, when none is named) of
/// which D holds at least 10^9. It depends on the costs alone, never on the orders.
class Scale {
 public:
  Scale(Decimal delivery_cost, Decimal delay_cost, std::optional<Unit> unit);

  /// For a delivery cost of 0. The tick then depends on `batch_time`, in the unit of time.
  static Scale with_free_deliveries(double batch_time, Decimal delay_cost,
                                    std::optional<Unit> unit);

  /// With ticks that are fine enough for a wait of so many units, if that is far below D.
  Scale fine_enough_for(double wait) const;

  /// This scale at other costs, for a study that varies D. A duration such as 0.5D keeps its
  /// length.
  Scale at_costs(Decimal delivery_cost, Decimal delay_cost) const;
  /// From now on it throws an InputError for such a duration.
  void forbid_shares_of_break_even() { forbids_shares_ = true; }
  /// Ticks of `other` as its own, rounded to the nearest.
  Wide ticks_from(const Scale& other, Wide ticks) const;

  Decimal delivery_cost() const { return delivery_cost_; }
  Decimal delay_cost() const { return delay_cost_; }
  std::optional<Unit> unit() const { return unit_; }
  Time break_even() const { return break_even_; }
  /// The time that sets the length of a tick. It is D, unless that is 0 or the scale was made
  /// finer.
  Time yardstick() const { return yardstick_; }
  /// The limit on the span of the orders and on every duration.
  Time longest() const;
  /// As "200,000,000 times D".
  std::string longest_in_words() const;
  /// 0 if times have no unit, or if a week is over the limit on durations.
  Time day() const;
  /// D for a lane with another delivery cost.
  Time break_even_for(Decimal delivery_cost) const;

  /// `amount` of `unit` (by default the scale's own) in ticks; nothing if that is astronomical.
  std::optional<Rounded> ticks(Decimal amount, std::optional<Unit> unit = {}) const;
  Time time(const Duration& duration) const;
  /// from, from + step, ... up to but not including `to`, each rounded on its own.
  std::vector<Time> range(const Duration& from, const Duration& to, const Duration& step) const;

  double ticks_per_unit() const { return static_cast<double>(1 / units(1)); }
  double in_units(Time time) const { return in_units(1 * time); }
  double in_units(Cost delay) const { return static_cast<double>(units(delay.ticks())); }
  /// In the scale's unit, with the fewest digits that `ticks` turns back into the same number.
  Decimal decimal(Wide ticks) const;
  Decimal seconds(Wide ticks) const { return {ticks, -exponent_}; }
  /// The ticks in a whole number of seconds, which must lie within the range of dates.
  Wide ticks_of_seconds(Wide seconds) const {
    return to_whole({seconds, exponent_}).value_or(Rounded{}).value;
  }

  /// In the user's currency.
  double money(Cost cost) const;
  double money(const Tally& tally) const;
  /// How long one order waits for one unit of that.
  long double ticks_for_money() const;

 private:
  friend struct Durations;
  long double units(Wide ticks) const;

  Decimal delivery_cost_;
  Decimal delay_cost_;
  std::optional<Unit> unit_;
  int exponent_ = 0;  // A second has 10^exponent_ ticks.
  Time break_even_;
  Time yardstick_;
  std::array<Decimal, 2> costs_for_durations_{delivery_cost_, delay_cost_};
  bool forbids_shares_ = false;
};

}  // namespace batchsim
