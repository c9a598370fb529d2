#include "tables/timebase.hpp"

#include <algorithm>

#include "model/limits.hpp"
#include "tables/row_source.hpp"

namespace batchsim {

Timebase::Timebase(const Scale& scale, bool dates)
    : scale_(scale),
      unit_(dates ? std::optional(Unit::s) : std::nullopt),
      longest_(scale.longest().ticks()) {
  for (std::size_t place = 0; place < places_.size(); ++place) {
    for (int finer = 0; finer < 18 && places_[place].ticks == 0; ++finer) {
      const auto ticks = scale_.ticks({1, finer - static_cast<int>(place)}, unit_);
      if (ticks && ticks->exact && ticks->value < never.ticks())
        places_[place] = {static_cast<std::int64_t>(ticks->value),
                          static_cast<std::int64_t>(power_of_ten(finer))};
    }
  }
}

void Timebase::check_span(Wide ticks) const {
  if (ticks <= longest_ && ticks >= -longest_) return;
  throw TableError(
      fmt::format("the orders span more than the limit of {}; check the time and the costs' unit",
                  scale_.longest_in_words()));
}

/// From the base, which the first call sets.
Rounded Timebase::ticks_of(Decimal time) {
  const auto ticks = scale_.ticks(time, unit_);
  if (!ticks) check_span(Wide{longest_} + 1);
  const Rounded found = ticks.value_or(Rounded{});
  if (!base_) base_ = found.value;
  return {found.value - *base_, found.exact};
}

Time Timebase::offset_of(Decimal time) {
  const auto digits = static_cast<std::int64_t>(time.digits);
  if (base_ && digits == time.digits && time.exponent <= 0 && time.exponent > -places) {
    const Time offset = quick_offset({digits, time.exponent, true}, rounded);
    if (offset != never) return offset;
  }
  const Rounded offset = ticks_of(time);
  check_span(offset.value);
  rounded += offset.exact ? 0 : 1;
  return Time(static_cast<std::int64_t>(offset.value));
}

Time Timebase::bounded_offset(Decimal time) {
  return Time(
      static_cast<std::int64_t>(std::clamp<Wide>(ticks_of(time).value, -longest_, longest_)));
}

}  // namespace batchsim
