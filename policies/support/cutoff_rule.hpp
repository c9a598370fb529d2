#pragma once

#include "batchsim/plugin.hpp"

namespace batchsim::policies {

/// Waits for the last departure at which the pending delay is at most `most`, or books the next if
/// there is none.
inline Decision last_departure_within(Cost most, const View& view, OpeningHours& hours) {
  const Time departure = hours.last(view.when_delay_reaches(most + Cost(1)) - Time(1));
  if (departure > view.now)
    return Decision::wait_until(departure, "a later departure keeps the delay within its limit");
  return Decision::deliver("no later departure keeps the delay within its limit");
}

/// The ratio that docs/guarantees.md proves for `cutoff`, or 0 where its proof fails.
inline double ratio_of_cutoff(const Setup& setup) {
  return setup.rules.weightless && setup.rules.capacity > 0 ? 0 : 2;
}

}  // namespace batchsim::policies
