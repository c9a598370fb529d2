// What is saved if orders may leave later than they really did. No order leaves sooner, so the
// answer holds whenever they were ready. docs/theory/searches.md has the method.
#pragma once

#include "model/local_days.hpp"
#include "proposal/vans.hpp"
#include "proposal/weeks.hpp"

namespace batchsim {

/// Today's deliveries and their price, beside those of a plan.
struct Comparison {
  Count deliveries_today = 0;
  Count deliveries = 0;
  double cash_today = 0;
  double cash = 0;

  Comparison& operator+=(const Comparison& more);
  double saved_share() const { return cash_today > 0 ? 1 - cash / cash_today : 0; }
};

struct Hold {
  /// What a way of holding orders saves on some weeks, and what it costs in service.
  struct Result {
    struct ForLane {
      Comparison outlay = {};
      Count orders = 0;
      Count later = 0;        ///< The orders that leave later than they did.
      double added_wait = 0;  ///< Their sum, in the unit of time.
    };

    ForLane total = {};
    std::vector<ForLane> lanes = {};     ///< As in `Holds::lanes`.
    std::vector<Comparison> weeks = {};  ///< By when a van's first order really left.
    std::optional<ShareInterval> interval = {};
    double largest_load = 0;
  };
  /// Each lane leaves on fixed weekdays. They are chosen on the earlier weeks, and scored on the
  /// rest.
  struct Timetable {
    std::vector<Weekdays> days = {};
    /// Minutes after midnight. Empty if deliveries are counted by the day.
    std::vector<int> minutes = {};
    Result result = {};
  };

  Time limit;
  Result result = {};
  std::optional<Timetable> timetable = {};
  /// With a rate card: the least that any schedule in the same order costs, with hindsight.
  std::optional<double> least_cash = {};
};

struct Holds {
  std::shared_ptr<const ScenarioRules> rules;  ///< With the days on which the lanes may leave.
  Clock clock;
  Weeks weeks;
  std::vector<std::string> lanes = {};
  /// For each lane: the last minutes of the day at which it can leave, each with its weekdays.
  std::vector<std::map<int, Weekdays>> closing_times = {};
  double largest_load_today = 0;
  std::vector<Hold> all = {};

  std::size_t first_test_week() const { return weeks.size() / 2; }
};

/// The instance has shipped times, and its lanes leave only when their calendars are open.
Holds find_holds(const Instance& instance, std::shared_ptr<const ScenarioRules> rules,
                 std::span<const Time> limits, std::uint64_t seed);

}  // namespace batchsim
