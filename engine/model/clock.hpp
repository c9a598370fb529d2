#pragma once

#include <optional>

#include "base/time_zone.hpp"
#include "model/scale.hpp"

namespace batchsim {

/// Where `Time{}` lies on the user's clock.
struct Clock {
  Wide origin = 0;  ///< In ticks from the user's 0, or for dates from the start of 1970.
  Wide zero = 0;    ///< Where periods count from: 0, or for dates the first order's midnight.
  bool dates = false;
  std::optional<TimeZone> zone = {};

  /// What the clocks show at `time`, less UTC, in seconds.
  Count offset_at(Time time, const Scale& scale) const;
  /// What the clocks show at `time`, in ticks like `origin`.
  Wide shown_at(Time time, const Scale& scale) const;
  /// The reverse, by `TimeZone::resolve`.
  Time when_shown(Wide shown, const Scale& scale) const;
  /// The start of a Monday, as the clocks show it. Bare numbers start on one.
  Wide monday(const Scale& scale) const { return dates ? (4 * scale.day()).ticks() : 0; }
};

}  // namespace batchsim
