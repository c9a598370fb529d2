// What a history shows of today's practice, and whether it agrees with when orders are said to be
// ready.
#pragma once

#include "proposal/vans.hpp"

namespace batchsim {

/// The fact that is missing, if no saving can be stated for leaving sooner than orders really did.
struct Caveat {
  enum class Kind { no_order_times, ready_time_unknown, not_ready, departures_unknown };

  Kind kind = Kind::not_ready;
  std::string text;
  Remedy mend = {};  ///< Has a key only if a setting can supply the fact.
};
inline constexpr std::array<std::string_view, 4> caveat_codes{
    "no-order-times", "ready-time-unknown", "not-ready", "departures-unknown"};

/// More of the orders than this cannot have missed a van by chance.
inline constexpr double most_left_behind = 0.05;

/// The share of the orders that were ready when a vehicle with room left their lane without them.
double share_left_behind(std::span<const Lane> lanes, const Clock& clock,
                         const ScenarioRules& rules);

/// Each is set if the history contradicts the orders' ready times, or has none to go by. A study
/// counts each shipped time as a delivery, so those must not look like scans. For a proposal, the
/// user must have said when orders are ready.
std::optional<Caveat> check_for_a_study(const Instance& instance, const ScenarioRules& rules);
std::optional<Caveat> check_for_a_proposal(const Instance& instance, const ScenarioRules& rules);

/// A time from placing until an order is ready with which the history agrees, if there is one.
std::optional<Duration> likely_handling(const Instance& instance, const ScenarioRules& rules);
/// A gap that would join the shipped times of one loading, if they look like scans.
std::optional<std::string> likely_departure_gap(const Instance& instance,
                                                const ScenarioRules& rules);

struct Practice {
  Count deliveries = 0;
  Count days = 0;           ///< On which anything left; 0 if times have no unit.
  bool by_the_day = false;  ///< See `counts_by_the_day`.
  std::array<Count, 168> by_hour =
      {};  ///< The orders that left in each hour, from Monday's midnight.
  /// From placing to leaving, in the unit of time, for each of `percentiles`. Empty without order
  /// times.
  std::vector<double> waits = {};
  double mean_wait = 0;
  static constexpr std::array percentiles{0, 10, 25, 50, 75, 90, 95, 100};
};
Practice practice_of(const Instance& instance, const ScenarioRules& rules);

}  // namespace batchsim
