// Days and weekdays by the clocks on the dock's wall.
#pragma once

#include <bitset>
#include <string>

#include "model/clock.hpp"

namespace batchsim {

using Weekdays = std::bitset<7>;  ///< Monday is the first.
inline constexpr int minutes_in_a_day = 1440;

/// As "Mon-Fri" or "Tue,Fri", which is how opening hours name them.
std::string as_setting(Weekdays days);
/// As "Tuesday and Friday".
std::string in_words(Weekdays days);
/// As "08:30".
std::string clock_text(int minute);

/// Day 0 is a Monday. The scale must have days.
class LocalDays {
 public:
  LocalDays(const Clock& clock, const Scale& scale)
      : clock_(clock), scale_(scale), length_(scale.day().ticks()), monday_(clock.monday(scale)) {}

  Count day_of(Time time) const {
    return static_cast<Count>(floor_divide(shown_at(time), length_));
  }
  int minute_of(Time time) const {
    return static_cast<int>((shown_at(time) - day_of(time) * length_) * minutes_in_a_day / length_);
  }
  Time at(Count day, int minute = 0) const {
    return clock_.when_shown(monday_ + day * length_ + minute * length_ / minutes_in_a_day, scale_);
  }
  Time end_of(Count day) const { return at(day + 1) - Time(1); }
  static std::size_t weekday_of(Count day) { return static_cast<std::size_t>((day % 7 + 7) % 7); }

 private:
  Wide shown_at(Time time) const { return clock_.shown_at(time, scale_) - monday_; }

  const Clock& clock_;
  const Scale& scale_;
  Wide length_;
  Wide monday_;
};

}  // namespace batchsim
