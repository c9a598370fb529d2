// What the orders so far may have cost: V and its estimate in docs/theory/proof-reserve.md.
#pragma once

#include "proved/deadlines.hpp"

namespace batchsim::policies {

/// R * bound + rest, in ticks. `growth` is how fast it grows while no new point is seen.
struct Worth {
  Cost bound;
  double rest = 0;
  double growth = 0;
};

/// The numbers that differ between the proofs, and with the window.
struct ProofConstants {
  ExactTime reach = {};  ///< How much of the window it needs.
  double ratio = 2;      ///< R
  double excess = 1;     ///< R - 1
  double weight = 0;     ///< The weight of the last order's residual in the reserve.
  bool relays = false;   ///< Whether to use the plans and the candidates of `relay`.
};

class Worths {
 public:
  explicit Worths(Cost delivery_cost) : delivery_cost_(delivery_cost), deadlines_(delivery_cost) {}

  void look(const View& view, Time edge) { deadlines_.look(view, edge); }
  const Deadlines& deadlines() const { return deadlines_; }

  /// Where the searches for one prefix after another last ended.
  struct Cursors {
    Deadlines::Cursor own = 0, horizon = 0, next_release = 0;
  };
  /// The worth of a prefix. It is exact if the order after the prefix has its final deadline, and
  /// otherwise a lower bound. Deadlines are cut at the `horizon`, before which every order has been
  /// seen.
  Worth of(const Prefix& prefix, ExactTime horizon, const ProofConstants& constants,
           const View& view, Cursors& at) const;

 private:
  Cost delivery_cost_;
  Deadlines deadlines_;
};

}  // namespace batchsim::policies
