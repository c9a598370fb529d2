#include "forecast/stepped.hpp"

#include <limits>
#include <stdexcept>

#include "base/decimal.hpp"
#include "forecast/forecast_plan.hpp"
#include "model/limits.hpp"

namespace batchsim::policies {
namespace {

Time step_length(const Setup& setup) {
  if (const auto given = setup.get<Time>("step")) return *given;
  if (const DockCalendar* calendar = setup.rules.calendar) {
    const DockCalendar::Stretch next = calendar->around(Time{});
    const bool discrete =
        next.opens == next.closes && next.opens - next.last_open == calendar->period();
    if (discrete && calendar->period() != setup.day && calendar->period() <= setup.break_even)
      return calendar->period();
  }
  return setup.break_even / 100;
}

}  // namespace

Parameter Stepped::step_parameter() {
  return {"step", Parameter::Kind::duration,
          "its step of time; by default the period of discrete time, or else D/100"};
}

Stepped::Stepped(const Setup& setup) : break_even_(setup.break_even), length_(step_length(setup)) {
  if (length_ > break_even_ || length_ < break_even_ / 10'000)
    throw std::invalid_argument("the step must lie between D/10,000 and D");
  const std::span<const Release> forecast = setup.forecast.value_or(std::span<const Release>());
  const Wide earliest = std::min<Wide>(0, forecast.empty() ? 0 : forecast.front().time.ticks());
  const Wide before = floor_divide(setup.clock + earliest, length_.ticks());
  // Steps before the first order and the first forecast change nothing, so they are left out.
  start_ = Time(static_cast<std::int64_t>(before * length_.ticks() - setup.clock));
  for (const auto [time, count] : forecast) {
    const Time at = time_of(step_of(time));
    if (foretold_.empty() || foretold_.back().time < at) foretold_.push_back({at, 0});
    foretold_.back().count += count;
  }
  for (const Delivery& delivery : plan_for(foretold_, {}, break_even_)) {
    plan_.push_back(step_of(delivery.time));
    plan_cost_ += 1 * break_even_ + delivery.delay;
  }
}

Count Stepped::step_of(Time time) const {
  return ((time - start_).ticks() + length_.ticks() - 1) / length_.ticks();
}

void Stepped::run_to_the_end(std::span<const Release> points) {
  View view{.now = limits::latest_alarm,
            .known_until = {},
            .lead = {},
            .known = points,
            .pending_delay = {}};
  view.released = points.size();
  decide(view);
}

/// The policy is not asked while nothing is pending, so it first catches up on the steps that it
/// missed.
Decision Stepped::decide(const View& view) {
  const auto next_step = [&] {
    const Count release = taken_ < view.released ? step_of(view.known[taken_].time)
                                                 : std::numeric_limits<Count>::max();
    return std::min(next_busy_step(step_), release);
  };
  const Count last = (view.now - start_).ticks() / length_.ticks();
  bool delivers = false;
  for (Count step = next_step(); step <= last; step = next_step()) {
    Count released = 0;
    for (; taken_ < view.released && view.known[taken_].time <= time_of(step); ++taken_)
      released += view.known[taken_].count + (taken_ == view.delivered ? view.taken : 0);
    delivers =
        (run_step(step, released) && time_of(step) >= view.pending().front().time) || delivers;
    step_ = step + 1;
  }
  if (delivers || next_step() == std::numeric_limits<Count>::max())
    return Decision::deliver("this step has a delivery");
  return Decision::wait_until(time_of(next_step()), "this step has no delivery");
}

}  // namespace batchsim::policies
