#include "model/clock.hpp"

namespace batchsim {
namespace {

Count whole_seconds(Wide ticks, const Scale& scale) {
  const Decimal seconds = scale.seconds(ticks);
  return static_cast<Count>(seconds.exponent < 0
                                ? floor_divide(ticks, power_of_ten(-seconds.exponent))
                                : ticks * power_of_ten(seconds.exponent));
}

}  // namespace

Count Clock::offset_at(Time time, const Scale& scale) const {
  return zone ? zone->offset_at(whole_seconds(origin + time.ticks(), scale)) : 0;
}

Wide Clock::shown_at(Time time, const Scale& scale) const {
  return origin + time.ticks() + (zone ? scale.ticks_of_seconds(offset_at(time, scale)) : 0);
}

Time Clock::when_shown(Wide shown, const Scale& scale) const {
  if (zone) {
    const Count local = whole_seconds(shown, scale);
    const TimeZone::Instant instant = zone->resolve(local);
    shown = instant.skipped ? scale.ticks_of_seconds(instant.utc)
                            : shown + scale.ticks_of_seconds(instant.utc - local);
  }
  return Time(static_cast<std::int64_t>(shown - origin));
}

}  // namespace batchsim
