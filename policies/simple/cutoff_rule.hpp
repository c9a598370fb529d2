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

/// The rules under which the ratio 2 is proved for `cutoff`.
inline constexpr RuleSet rules_of_cutoff = rule::calendar | rule::capacity | rule::promises;

/// Nothing if the dock is open.
inline std::optional<Decision> wait_for_opening(const View& view, OpeningHours& hours) {
  const Time open = hours.next(view.now);
  return open > view.now ? std::optional(Decision::wait_until(open, "the dock is closed"))
                         : std::nullopt;
}

}  // namespace batchsim::policies
