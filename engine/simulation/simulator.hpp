#pragma once

#include <stdexcept>

#include "model/instance.hpp"
#include "model/tally.hpp"
#include "simulation/observer.hpp"
#include "simulation/window.hpp"

namespace batchsim {

/// What a delivery costs on the lane, and what its policy is shown.
struct Outlook {
  Time break_even;
  Time lookahead;
  WindowModel window = WindowModel::full;
  Sight sight = Sight::window;
};

/// What a policy did. Delay and waits run from release, so with two stages they include the first.
struct Outcome {
  Tally tally;
  Time longest_wait;
  Count forced = 0;       ///< Deliveries that the simulator made after the last event.
  Count uncertified = 0;  ///< Phases that missed their ratio.
  Count late = 0;         ///< Orders that left after they were due.
  Count vehicles = 0;     ///< The deliveries on lanes with a capacity,
  double filled = 0;      ///< and how many of them their load would fill.
  Count left_closed = 0;  ///< Only a replay of history has deliveries that break these rules.
  Count overloaded = 0;

  Outcome& operator+=(const Outcome& other);
};

/// A policy broke the interface's contract.
class PolicyError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A policy that has the event loop compiled around it: see `make_inlined`.
class InlinedPolicy : public Policy {
 public:
  /// For a lane with one stage.
  virtual Outcome run(const Lane& lane, const Outlook& outlook) = 0;
};

/// A policy that follows plans, and so can say when it next has anything to decide.
class PlanningPolicy : public Policy {
 public:
  /// Just after it chose to wait, without dispatch rules: it would only go on waiting until so many
  /// points are released, all of which it has seen. A run that nobody watches does not ask it
  /// before then. At most `view.released` if it cannot tell.
  virtual std::size_t idle_until(const View& view) const = 0;
};

/// Stands for what was really done. It is never asked: `simulate` replays the lane's history.
class Replay final : public Policy {
 public:
  Decision decide(const View& /*view*/) override { throw PolicyError("history is not decided"); }
};

/// Runs a fresh `policy` on `lane`, until every order is delivered.
Outcome simulate(const Lane& lane, Policy& policy, const Outlook& outlook,
                 Observer* observer = nullptr);

/// Sets `vehicles` and `filled` from the deliveries.
void add_fill(const Lane& lane, Outcome& outcome);

/// What the lane's orders cost as they were really shipped, whatever the rules say.
Outcome replay(const Lane& lane, Observer* observer = nullptr);

}  // namespace batchsim
