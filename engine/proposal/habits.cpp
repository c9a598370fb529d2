#include "proposal/habits.hpp"

#include "base/text.hpp"

namespace batchsim {

Habits::Habits(const Instance& instance, const Scale& scale) {
  const LocalDays days(instance.clock, scale);
  for (const Lane* lane : instance.stops()) {
    Time latest = never;
    for (const Order& order : lane->details().history) {
      if (std::exchange(latest, order.shipped) == order.shipped) continue;
      weekdays.set(LocalDays::weekday_of(days.day_of(latest)));
      minutes.insert(days.minute_of(latest));
    }
  }
}

std::string Habits::as_opening_hours() const {
  constexpr std::size_t most_in_a_timetable = 4;
  std::vector<std::string> times;
  if (minutes.size() > most_in_a_timetable) {
    times = {clock_text(*minutes.begin() / 30 * 30) + "-" +
             clock_text(std::min((*minutes.rbegin() + 29) / 30 * 30, minutes_in_a_day - 1))};
  } else {
    for (const int minute : minutes) times.push_back(clock_text(minute));
  }
  return as_setting(weekdays) + " " + joined(times, ",");
}

}  // namespace batchsim
