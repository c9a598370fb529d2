#include "study/habits.hpp"

#include <set>

#include "base/parallel.hpp"
#include "base/text.hpp"

namespace batchsim {
namespace {

/// The weekdays and the minutes of the day on which something leaves.
std::pair<std::set<int>, std::set<int>> days_and_minutes(const Habits& habits) {
  std::pair<std::set<int>, std::set<int>> used;
  for (const auto& [minute, count] : habits.by_minute) {
    used.first.insert(minute / Habits::minutes_in_a_day);
    used.second.insert(minute % Habits::minutes_in_a_day);
  }
  return used;
}

std::string clock_text(int minute) { return fmt::format("{:02}:{:02}", minute / 60, minute % 60); }

/// With so few times of day, departures follow a timetable.
constexpr std::size_t most_in_a_timetable = 4;

}  // namespace

Habits& Habits::operator+=(const Habits& other) {
  largest_load = std::max(largest_load, other.largest_load);
  departures += other.departures;
  for (const auto& [minute, count] : other.by_minute) by_minute[minute] += count;
  return *this;
}

double Habits::share_outside(const Habits& usual) const {
  constexpr int leeway = 30;
  const auto [days, minutes] = days_and_minutes(usual);
  Count outside = 0;
  for (const auto& [minute, count] : by_minute) {
    const int of_day = minute % minutes_in_a_day;
    const auto near = minutes.lower_bound(of_day - leeway);
    const bool usual_time = near != minutes.end() &&
                            (*near <= of_day + leeway ||
                             (minutes.size() > most_in_a_timetable && near != minutes.begin()));
    outside += days.contains(minute / minutes_in_a_day) && usual_time ? 0 : count;
  }
  return outside == 0 ? 0 : static_cast<double>(outside) / static_cast<double>(departures);
}

std::string Habits::as_opening_hours() const {
  constexpr std::array names{"Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"};
  const auto name = [&](int day) { return names.at(static_cast<std::size_t>(day)); };
  const auto [days, minutes] = days_and_minutes(*this);
  std::vector<std::string> parts;
  for (const int day : days) parts.emplace_back(name(day));
  if (days.size() > 2 && *days.rbegin() - *days.begin() + 1 == std::ssize(days))
    parts = {fmt::format("{}-{}", name(*days.begin()), name(*days.rbegin()))};
  std::vector<std::string> times;
  if (minutes.size() > most_in_a_timetable) {
    times = {clock_text(*minutes.begin() / 30 * 30) + "-" +
             clock_text(std::min((*minutes.rbegin() + 29) / 30 * 30, minutes_in_a_day - 1))};
  } else {
    for (const int minute : minutes) times.push_back(clock_text(minute));
  }
  return joined(parts, ",") + " " + joined(times, ",");
}

void HabitObserver::departed(Wake /*wake*/, const Departure& departure) {
  const Delivery& delivery = departure.delivery;
  const DispatchRules& rules = instance_.lanes[0].stops()[0].rules();
  const double load = rules.loads
                          ? static_cast<double>(real(departure.load) / real(rules.load_unit))
                          : static_cast<double>(delivery.orders);
  habits_.largest_load =
      std::max(habits_.largest_load, load / static_cast<double>(delivery.vehicles));
  ++habits_.departures;
  if (day_ == Time{}) return;
  const Wide week = (7 * day_).ticks();
  const Wide shown =
      instance_.clock.shown_at(delivery.time, scale_) - instance_.clock.monday(scale_);
  ++habits_.by_minute[static_cast<int>((shown - floor_divide(shown, week) * week) *
                                       Habits::minutes_in_a_day / day_.ticks())];
}

Habits habits_of(const Study& study, const Cell& cell, const Instance& instance) {
  constexpr std::size_t most_shares = 64;
  std::vector<Habits> shares(std::min(instance.lanes.size(), most_shares));
  parallel_for(shares.size(), [&](std::size_t share) {
    HabitObserver observer(shares[share], instance, study.scale);
    for (std::size_t lane = share; lane < instance.lanes.size(); lane += shares.size())
      run_cell(study, cell, instance, {0, lane}, &observer);
  });
  Habits all;
  for (const Habits& share : shares) all += share;
  return all;
}

}  // namespace batchsim
