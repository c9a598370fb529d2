// What waiting orders add to the best future cost, by a backward recursion over steps of time.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "adaptive/demand.hpp"

namespace batchsim::policies {

/// Besides the time and the number of orders, a value depends on one more thing: how near the
/// oldest promise is if promises matter, and otherwise how long ago the last point came.
class ValueTable {
 public:
  /// The values for one time and one age of the last point.
  class Slice {
   public:
    /// In ticks of one order's delay. `to_spare` is the time until the orders' latest departure.
    double operator()(double orders, double to_spare) const;

   private:
    friend class ValueTable;
    const ValueTable* table_ = nullptr;
    const float* values_ = nullptr;
    // How long before the time that was asked for they apply, if the dock is closed.
    double early_ = 0;
  };

  ValueTable(Demand demand, const Setup& setup);

  /// For orders that do not leave at `time` or, if the dock is closed then, before it opens.
  Slice at(Time time, Time age);
  /// How long after `time` the values next change.
  Time steady_for(Time time, Time age) const;

 private:
  struct Step {
    float events = 0;    // To expect in it, unforeseen.
    float foretold = 0;  // In cells.
    float promise = 0;   // The promise of an order that comes in this step, in layers.
    bool open = true;    // At its start.

    friend bool operator==(const Step&, const Step&) = default;
  };
  using Values = std::vector<float>;

  void cover(Count step);
  std::vector<Step> steps_from(Count first, Count count);
  Values solve(std::size_t from);
  void find_chances(float events);
  void step_back(const Step& step, const Values& next, Values& hold);
  void add_arrival(const Values& next, std::size_t rows, double cells, double chance,
                   Values& sums) const;
  std::size_t age_layer(double steps) const;
  double value(const float* row, double cells) const;
  double time_of(Count step) const { return start_ + static_cast<double>(step) * demand_.step; }

  Demand demand_;
  std::span<const Release> forecast_;
  OpeningHours hours_;
  double break_even_;
  double start_;
  double cell_;             // The orders that one cell stands for.
  std::size_t cells_;       // In a row, from 0 orders up.
  std::size_t row_length_;  // The cells, padded to a multiple of four.
  bool top_is_full_;        // The last cell is a full vehicle.
  // If not 0, layers are times to spare, so far apart. Otherwise they are ages.
  double layer_time_ = 0;
  std::size_t layers_;
  bool repeats_;  // Nothing but the rhythm changes with time.
  Count length_;  // The steps that are kept.
  Count margin_;  // The steps after the kept ones, which let the values settle.
  Count first_ = 0;
  std::vector<Step> steps_;
  std::vector<Values> pages_;    // Each is solved when it is first needed.
  std::vector<double> factors_;  // On the rate, for each layer.
  Values drifts_;                // For each layer, the share that moves to the next in a step.
  Values arrived_;               // Within a step: the values if unforeseen orders come.
  Values foretold_;              // The part of the values that the forecast's orders bring.
  Values quiet_;                 // The values if no unforeseen orders come.
  float chances_for_ = 0;        // The events that a step expects, for which `chances_` holds.
  Values chances_;               // The chance of an event in such a step, in each layer.
  double together_ = 1;          // How many points' worth of orders come with such an event.
};

/// Beyond the last cell, values go on as they ended: by whole vehicles, or in a straight line.
[[gnu::always_inline]] inline double ValueTable::value(const float* row, double cells) const {
  const auto top = static_cast<double>(cells_ - 1);
  double beyond = 0;
  if (cells >= top) {
    if (!top_is_full_) return row[cells_ - 1] + (cells - top) * (row[cells_ - 1] - row[cells_ - 2]);
    const double vehicles = std::floor(cells / top);
    beyond = vehicles * (row[cells_ - 1] - row[0]);
    cells = std::clamp(cells - vehicles * top, 0.0, top - 1e-9);
  }
  const auto cell = static_cast<std::ptrdiff_t>(cells);
  return beyond + row[cell] + (cells - static_cast<double>(cell)) * (row[cell + 1] - row[cell]);
}

[[gnu::always_inline]] inline double ValueTable::Slice::operator()(double orders,
                                                                   double to_spare) const {
  const ValueTable& table = *table_;
  const double cells = orders / table.cell_;
  if (table.layer_time_ == 0)
    return table.value(values_, cells) * table.break_even_ - orders * early_;
  const double layer =
      std::clamp(to_spare / table.layer_time_, 0.0, static_cast<double>(table.layers_ - 1) - 1e-9);
  const float* const row = values_ + static_cast<std::size_t>(layer) * table.row_length_;
  return std::lerp(table.value(row, cells), table.value(row + table.row_length_, cells),
                   layer - std::floor(layer)) *
             table.break_even_ -
         orders * early_;
}

}  // namespace batchsim::policies
