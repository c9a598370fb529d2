#pragma once

#include <stdexcept>

#include "model/instance.hpp"
#include "model/tally.hpp"
#include "simulation/observer.hpp"
#include "simulation/window.hpp"

namespace batchsim {

struct Rules {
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

  Outcome& operator+=(const Outcome& other);
};

/// A policy broke the interface's contract.
class PolicyError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Runs a fresh `policy` on `lane`, until every order is delivered.
Outcome simulate(const Lane& lane, Policy& policy, const Rules& rules,
                 Observer* observer = nullptr);

}  // namespace batchsim
