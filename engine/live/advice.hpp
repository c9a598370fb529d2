// What a policy would do with the orders that an export shows to be open.
#pragma once

#include "study/study.hpp"

namespace batchsim::live {

/// One vehicle that should leave now, or the open orders of a lane that stay.
struct Advice {
  enum class Action { deliver, wait, book };

  std::size_t lane = 0;
  Action action = Action::wait;
  Time time = never;               ///< When the lane next leaves, if no more orders come.
  Cause cause = Cause::decision;   ///< Why it leaves then.
  std::string reason = {};         ///< The policy's own.
  std::vector<Order> orders = {};  ///< A count and a load are those of the part that is meant.
  Tally fare = {};                 ///< What that departure costs.
  Count leave_then = 0;            ///< The others leave later still.
  Time opens = never;              ///< If the dock is closed now.
  Time vehicle_back = never;       ///< When the next one returns, if none is at the dock.
  bool hired = false;
  /// The lane's open orders that are taken for cancelled. No plan counts them.
  std::vector<Order> set_aside = {};

  Count count() const;
  Time longest_wait(Time now) const;
};
inline constexpr std::array<std::string_view, 3> action_names{"deliver", "wait", "book"};

/// The moment of the setting `now`, or else of the machine's clock.
Time moment_of_advice(const Scenario& scenario, const ScenarioRules& rules,
                      const Instance& instance, std::vector<Note>& notes);

/// The most urgent comes first. The instance must have kept its open orders.
std::vector<Advice> advise(const Study& study, const Instance& instance, Time now);

}  // namespace batchsim::live
