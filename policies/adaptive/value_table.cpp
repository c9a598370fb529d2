#include "adaptive/value_table.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>
#include <utility>

namespace batchsim::policies {
namespace {

constexpr double most_cells = 32;
constexpr double most_promise_layers = 12;
constexpr Count steps_in_block = 256;
/// A level of demand often lasts for hours only, so most of a week's values are never read.
constexpr std::size_t steps_in_page = 32;

/// Rows are short, so the compiler's own vector loops spend most of their time on their edges.
using Four = float __attribute__((vector_size(16)));

Four load_four(const float* from) {
  Four four;
  std::memcpy(&four, from, sizeof four);
  return four;
}

void store_four(float* to, Four four) { std::memcpy(to, &four, sizeof four); }

/// The last four may reach into the padding of a row.
template <class Visit>
void in_fours(std::size_t cells, Visit visit) {
  for (std::size_t cell = 0; cell < cells; cell += 4) visit(cell);
}

Count modulo(Count value, Count divisor) { return (value % divisor + divisor) % divisor; }

}  // namespace

ValueTable::ValueTable(Demand demand, const Setup& setup)
    : demand_(std::move(demand)),
      forecast_(demand_.trust > 0 && setup.forecast ? *setup.forecast : std::span<const Release>()),
      hours_(setup.rules),
      break_even_(to_double(setup.break_even)),
      start_(demand_.start),
      layers_(demand_.clustering.size()),
      repeats_(setup.rules.calendar == nullptr && forecast_.empty()) {
  const double usual = 2 * break_even_ / demand_.cycle;
  // A burst can hold more, but room for it must not blur single orders.
  const double batch = std::clamp(usual * std::sqrt(demand_.clustering[0]), usual,
                                  std::max((most_cells - 1) / 1.5, 2 * usual));
  const double capacity =
      demand_.mean_load > 0 ? static_cast<double>(setup.rules.capacity) / demand_.mean_load : 0;
  top_is_full_ = capacity > 0 && capacity < 2.5 * batch;
  const double top =
      top_is_full_ ? std::max(1.0, std::round(capacity)) : std::ceil(1.5 * batch + 1);
  cell_ = std::max(1.0, top / most_cells);
  cells_ = static_cast<std::size_t>(std::round(top / cell_)) + 1;
  row_length_ = (cells_ + 3) / 4 * 4;

  const double slow_cycle = cycle_for(demand_.profile.mean() * demand_.event_size, break_even_);
  const bool rhythmic = demand_.profile.rhythm().cycle > 0 || setup.rules.calendar != nullptr;
  if (demand_.promise > 0 &&
      demand_.promise < std::min(break_even_, (rhythmic ? 4 : 2) * slow_cycle)) {
    const double spans =
        std::clamp(std::round(demand_.promise / demand_.step), 1.0, most_promise_layers);
    layer_time_ = std::max(demand_.step, demand_.promise / spans);
    layers_ = static_cast<std::size_t>(spans) + 1;
  }
  // Among promises the oldest order's age stands in for the last point's, as far as the lane is
  // quiet enough for them to be the same.
  const double same = std::exp(-demand_.profile.mean() * demand_.promise);
  for (std::size_t layer = 0; layer < layers_; ++layer) {
    const double oldest = static_cast<double>(layers_ - 1 - layer) * layer_time_ / demand_.step;
    factors_.push_back(layer_time_ == 0
                           ? demand_.clustering[layer]
                           : std::lerp(1.0, demand_.clustering[age_layer(oldest)], same));
    drifts_.push_back(static_cast<float>(
        layer_time_ > 0
            ? demand_.step / layer_time_
            : 2.0 / static_cast<double>(std::size_t{1} << std::max<std::size_t>(layer, 1))));
  }
  double period = demand_.profile.rhythm().period();
  if (setup.rules.calendar != nullptr)
    period = std::max(period, to_double(setup.rules.calendar->period()));
  length_ = std::max(1LL, std::llround(period / demand_.step));
  if (!repeats_ &&
      (length_ < steps_in_block / 16 || length_ > 8 * steps_in_block || !forecast_.empty()))
    length_ = steps_in_block;
  margin_ = std::min(2 * steps_in_block,
                     Count{std::llround((rhythmic ? 6 : 5) * slow_cycle / demand_.step)} + 1);
}

ValueTable::Slice ValueTable::at(Time time, Time age) {
  const double place = (to_double(time) - start_) / demand_.step;
  const bool closes = to_double(hours_.next(time + Time(1)) - time) > demand_.step;
  // The last departure before closing has to get the values for the night, not for the step before
  // it.
  const auto step =
      static_cast<Count>(std::floor(place + (closes && hours_.next(time) == time ? 0.5 : 1e-6)));
  if (steps_.empty() || (!repeats_ && (step < first_ || step >= first_ + length_))) cover(step);
  const std::size_t layer =
      layer_time_ > 0 || layers_ == 1 ? 0 : age_layer(to_double(age) / demand_.step);
  const std::size_t index = length_ > 1 ? static_cast<std::size_t>(modulo(step, length_)) : 0;
  Values& page = pages_[index / steps_in_page];
  if (page.empty()) page = solve(index - index % steps_in_page);
  Slice slice;
  slice.table_ = this;
  slice.values_ = &page[(index % steps_in_page * layers_ + layer) * row_length_];
  slice.early_ = closes || demand_.steps_are_slots() ? to_double(time) - time_of(step) : 0;
  return slice;
}

Time ValueTable::steady_for(Time time, Time age) const {
  const double step = demand_.step;
  double wait = break_even_;
  if (length_ > 1 || layer_time_ > 0)
    wait = step * (std::floor((to_double(time) - start_) / step + 1e-6) + 1) + start_ -
           to_double(time);
  if (layers_ > 1 && layer_time_ == 0) {
    const auto steps_old = static_cast<std::uint64_t>(to_double(age) / step);
    wait =
        std::min(wait, static_cast<double>(std::bit_ceil(steps_old + 1)) * step - to_double(age));
  }
  return Time(std::max(1LL, std::llround(std::ceil(wait))));
}

std::size_t ValueTable::age_layer(double steps) const {
  return std::min(demand_.clustering.size() - 1,
                  static_cast<std::size_t>(std::bit_width(static_cast<std::uint64_t>(steps))));
}

/// A week that is like the last one needs no new values.
void ValueTable::cover(Count step) {
  first_ = step - modulo(step, length_);
  std::vector<Step> steps = steps_from(first_, length_ + margin_);
  if (steps == steps_) return;
  steps_ = std::move(steps);
  pages_.assign(static_cast<std::size_t>(length_ - 1) / steps_in_page + 1, {});
}

std::vector<ValueTable::Step> ValueTable::steps_from(Count first, Count count) {
  const auto instant = [&](double time) {
    return Time(
        static_cast<std::int64_t>(std::clamp(time + std::copysign(0.5, time), -4e18, 4e18)));
  };
  const bool aligned = std::abs(std::remainder(demand_.profile.rhythm().period(),
                                               static_cast<double>(length_) * demand_.step)) < 2;
  auto foretold = std::ranges::upper_bound(forecast_, instant(time_of(first)), {}, &Release::time);
  std::vector<Step> steps(static_cast<std::size_t>(count));
  double before = 0;
  for (Count i = 0; i < count; ++i) {
    Step& step = steps[static_cast<std::size_t>(i)];
    const double from = time_of(first + i);
    // So that rounding makes no week differ.
    const double alike = (aligned ? time_of(i) : from) + demand_.lag;
    if (aligned && !steps_.empty()) {
      step.events = steps_[static_cast<std::size_t>(i)].events;
    } else {
      if (i == 0) before = demand_.profile.expected_by(alike);
      const double after = demand_.profile.expected_by(alike + demand_.step);
      step.events = static_cast<float>(demand_.unforeseen * (after - std::exchange(before, after)));
    }
    step.open =
        hours_.next(instant(from - demand_.step / 2) + Time(1)) <= instant(from + demand_.step / 2);
    const Time to = instant(from + demand_.step);
    for (; foretold != forecast_.end() && foretold->time <= to; ++foretold)
      step.foretold += static_cast<float>(static_cast<double>(foretold->count) / cell_);
    if (layer_time_ == 0) continue;
    const double to_spare =
        to_double(hours_.latest_departure(to, to + instant(demand_.promise)) - to) -
        demand_.step / 2;
    step.promise = static_cast<float>(
        std::clamp(to_spare / layer_time_, 0.0, static_cast<double>(layers_ - 1) - 1e-3));
  }
  return steps;
}

/// Values are in deliveries. Those that are kept are for holding on, less that for holding nothing.
[[gnu::noinline]] ValueTable::Values ValueTable::solve(std::size_t from) {
  const std::size_t to = std::min(from + steps_in_page, static_cast<std::size_t>(length_));
  // Values settle within a few batches, and only while the dock is open.
  std::size_t end = to;
  const double least = demand_.step / break_even_;
  for (double batches = 0; batches < 2.5 && end < steps_.size(); ++end) {
    if (!steps_[end].open) continue;
    const double orders = demand_.event_size * steps_[end].events / demand_.unforeseen;
    batches += std::max(least, std::sqrt(orders * least / 2));
  }
  const std::size_t size = layers_ * row_length_;
  Values page((to - from) * size);
  Values best(size + 4);  // `add_arrival` may read a few cells past the last row.
  Values hold(size);
  for (std::size_t i = 0; i < size; ++i) {  // Any guess will do, but a good one settles sooner.
    const float share =
        std::min(1.0F, 1.5F * static_cast<float>(i % row_length_) / static_cast<float>(cells_ - 1));
    best[i] = share * (2 - share);
  }
  for (std::size_t index = end; index-- > from;) {
    const Step& step = steps_[index];
    step_back(step, best, hold);
    const float base = hold[0];
    for (std::size_t layer = 0; layer < layers_; ++layer) {
      const float* const row = &hold[layer * row_length_];
      float* const out = &best[layer * row_length_];
      const float ship = step.open ? row[0] + 1 : HUGE_VALF;
      // At a promise every order has to leave. Holding on is then no choice.
      if (step.open && layer_time_ > 0 && layer == 0) std::fill_n(&hold[1], cells_ - 1, ship);
      in_fours(cells_, [&](std::size_t cell) {
        const Four value = load_four(row + cell);
        store_four(out + cell, (value < ship ? value : ship) - base);
      });
      if (top_is_full_ && step.open) out[cells_ - 1] = ship - base;
      if (index >= to) continue;
      float* const kept = &page[(index - from) * size + layer * row_length_];
      in_fours(cells_,
               [&](std::size_t cell) { store_four(kept + cell, load_four(row + cell) - row[0]); });
    }
  }
  return page;
}

/// Adds `chance` times the values of each of so many rows, so many cells on.
void ValueTable::add_arrival(const Values& next, std::size_t rows, double cells, double chance,
                             Values& sums) const {
  const auto whole = static_cast<std::size_t>(std::min(cells, 1e6));
  const auto far = static_cast<float>(chance * (cells - std::floor(cells)));
  const float near = static_cast<float>(chance) - far;
  const std::size_t inside = cells_ - std::min(cells_, whole + 1);
  const auto past_the_top = static_cast<float>(cells - static_cast<double>(cells_ - 1));
  for (std::size_t row = 0; row < rows; ++row) {
    const float* const from = &next[row * row_length_];
    float* const to = &sums[row * row_length_];
    const float last = static_cast<float>(chance) * from[cells_ - 1];
    const float slope = last - static_cast<float>(chance) * from[cells_ - 2];
    Four place{0, 1, 2, 3};
    in_fours(cells_, [&](std::size_t cell) {
      Four more = top_is_full_ ? Four{} : last + slope * (place + past_the_top);
      if (cell < inside) {
        const float* const landing = from + cell + whole;
        more = place < static_cast<float>(inside)
                   ? near * load_four(landing) + far * load_four(landing + 1)
                   : more;
      }
      store_four(to + cell, load_four(to + cell) + more);
      place += 4;
    });
    for (std::size_t cell = inside; top_is_full_ && cell < cells_; ++cell)
      to[cell] += static_cast<float>(chance * value(from, static_cast<double>(cell) + cells));
  }
}

/// Steps in a row mostly expect as many points as each other, so these are kept.
void ValueTable::find_chances(float events) {
  chances_for_ = events;
  chances_.resize(layers_);
  for (std::size_t layer = 0; layer < layers_; ++layer) {
    chances_[layer] = layer > 0 && factors_[layer] == factors_[layer - 1]
                          ? chances_[layer - 1]
                          : static_cast<float>(-std::expm1(-events * factors_[layer]));
  }
  // A step's first event brings others with it, at the rate that follows a point.
  const std::size_t newest = layer_time_ > 0 ? layers_ - 1 : 0;
  const double soon = events * factors_[newest];
  together_ = (soon > 1e-6 ? soon / chances_[newest] : 1) * demand_.event_size / demand_.mean_size;
}

/// From the best values at a step's end to those for holding on at its start.
void ValueTable::step_back(const Step& step, const Values& next, Values& hold) {
  const bool promises = layer_time_ > 0;
  if (chances_.empty() || step.events != chances_for_) find_chances(step.events);
  const double trust = step.foretold > 0 ? demand_.trust : 0;
  const double spread = std::min(together_, std::sqrt(together_));
  // Any arrival leads to the first layer of ages, but leaves a promise in its own layer.
  const std::size_t rows = promises ? layers_ : 1;
  arrived_.assign(rows * row_length_, 0);
  for (const auto [orders, chance] : demand_.sizes) {
    const double cells =
        (together_ * demand_.mean_size + spread * (orders - demand_.mean_size)) / cell_;
    add_arrival(next, rows, cells, chance * (1 - trust), arrived_);
    if (trust > 0) add_arrival(next, rows, cells + step.foretold, chance * trust, arrived_);
  }
  const auto row_after_arrival = [&](std::size_t layer) {
    return promises ? layer * row_length_ : 0;
  };
  if (trust > 0) {
    foretold_.assign(rows * row_length_, 0);
    add_arrival(next, rows, step.foretold, trust, foretold_);
    quiet_.resize(layers_ * row_length_);
    for (std::size_t i = 0; i < quiet_.size(); ++i)
      quiet_[i] = static_cast<float>(1 - trust) * next[i] +
                  foretold_[row_after_arrival(i / row_length_) + i % row_length_];
  }
  const Values& quiet = trust > 0 ? quiet_ : next;

  const auto delay = static_cast<float>(cell_ * demand_.step / break_even_);
  for (std::size_t layer = 0; layer < layers_; ++layer) {
    // With time a state drifts to the next layer: an older point, or a nearer promise.
    const std::size_t other =
        promises ? std::max<std::size_t>(layer, 1) - 1 : std::min(layer + 1, layers_ - 1);
    const float drift = drifts_[layer];
    const float chance = chances_[layer];
    const float* const arrived_here = &arrived_[row_after_arrival(layer)];
    const float* const arrived_there = &arrived_[row_after_arrival(other)];
    const float* const quiet_here = &quiet[layer * row_length_];
    const float* const quiet_there = &quiet[other * row_length_];
    const auto drifted = [drift](auto here, auto there) { return here + drift * (there - here); };
    float* const out = &hold[layer * row_length_];
    Four orders{0, 1, 2, 3};
    in_fours(cells_, [&](std::size_t cell) {
      const Four busy = drifted(load_four(arrived_here + cell), load_four(arrived_there + cell));
      const Four calm = drifted(load_four(quiet_here + cell), load_four(quiet_there + cell));
      Four value = delay * orders + calm + chance * (busy - calm);
      if (promises && cell == 0) {  // An empty queue gets its promise from the order that comes.
        const auto fresh = static_cast<std::size_t>(step.promise);
        const float sooner = arrived_[fresh * row_length_];
        const float later = arrived_[(fresh + 1) * row_length_];
        const float first = sooner + (step.promise - static_cast<float>(fresh)) * (later - sooner);
        value[0] = calm[0] + chance * (first - calm[0]);
      }
      store_four(out + cell, value);
      orders += 4;
    });
  }
}

}  // namespace batchsim::policies
