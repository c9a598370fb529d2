// How large a schedule's vehicles are, and when in the week they leave.
#pragma once

#include <map>

#include "study/study.hpp"

namespace batchsim {

struct Habits {
  static constexpr int minutes_in_a_day = 1440;

  double largest_load = 0;
  Count departures = 0;
  std::map<int, Count> by_minute = {};  ///< From the start of Monday. Empty if times have no unit.

  Habits& operator+=(const Habits& other);
  /// The share of its departures on weekdays, or at times of day, at which none of `usual` leaves.
  double share_outside(const Habits& usual) const;
  /// Its weekdays and times of day, as opening hours: "Mon-Fri 08:00-17:00" or "Mon,Thu
  /// 12:00,17:00".
  std::string as_opening_hours() const;
};

/// Takes note of a run on one lane or route of the instance.
class HabitObserver final : public Observer {
 public:
  HabitObserver(Habits& habits, const Instance& instance, const Scale& scale)
      : habits_(habits), instance_(instance), scale_(scale), day_(scale.day()) {}

  void departed(Wake wake, const Departure& departure) override;

 private:
  Habits& habits_;
  const Instance& instance_;
  const Scale& scale_;
  Time day_;
};

/// Of one run of the cell on each lane.
Habits habits_of(const Study& study, const Cell& cell, const Instance& instance);

}  // namespace batchsim
