// One lane's departures, if its orders are ready when they really left and may be held.
#pragma once

#include "model/local_days.hpp"
#include "proposal/vans.hpp"

namespace batchsim {

class HeldLane {
 public:
  struct Days {
    Weekdays weekdays;
    int minute = 0;
  };

  /// The arguments must outlive it.
  HeldLane(const Lane& lane, const Clock& clock, const ScenarioRules& rules);

  /// The last minutes of the day at which the lane can leave, each with its weekdays.
  const std::map<int, Weekdays>& closing_times() const { return closing_times_; }

  /// Holds the orders that really left from `from` on. The lane leaves at the last chance before an
  /// order has been held for more than `limit`, when a vehicle is full, and on any `fixed` days.
  Vans hold(Time limit, Time from = Time{} - never, const std::optional<Days>& fixed = {}) const;
  /// The weekdays that hold no order for longer, and need the fewest deliveries before `until`.
  Days best_days(Time limit, Time until) const;
  /// The cheapest way under the lane's rate card, with hindsight.
  Vans cheapest(Time limit) const;

 private:
  /// For each lot from `first` on, the latest time at which it may leave.
  std::vector<Time> deadlines(Time limit, std::size_t first,
                              const std::optional<Days>& fixed) const;
  Time last_chance(Time ready, Time until, OpeningHours& hours) const;
  Time next_fixed_day(Time ready, const Days& fixed) const;

  const Lane& lane_;
  const ScenarioRules& rules_;
  LocalDays days_;
  bool by_the_day_;
  std::vector<Lot> lots_;       // Their releases are when they really left.
  std::vector<Time> promises_;  // For each, the last chance to keep a promise that it kept.
  std::map<int, Weekdays> closing_times_;
};

}  // namespace batchsim
