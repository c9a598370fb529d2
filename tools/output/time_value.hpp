#pragma once

#include "scenario/orders.hpp"
#include "output/record.hpp"

namespace batchsim::output {

/// An instant on the user's clock: a date, or an exact number. Null for `never`.
inline Value time_value(Time time, const Clock& clock, const Scale& scale) {
  if (time == never) return Null{};
  if (clock.dates) return format_time(time, clock, scale);
  return scale.decimal(clock.origin + time.ticks());
}

}  // namespace batchsim::output
