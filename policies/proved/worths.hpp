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

/// They differ between the proofs, and with the window.
struct ProofConstants {
  Time reach = {};      ///< How much of the window it needs.
  double ratio = 2;     ///< R
  double excess = 1;    ///< R - 1
  double weight = 0;    ///< Of the last order's residual in the reserve.
  bool relays = false;  ///< It has the plans and the candidates of `relay`.
};

/// No order comes between two ticks, so the deadlines are known up to the tick after the edge.
class Worths {
 public:
  explicit Worths(Cost delivery_cost) : delivery_cost_(delivery_cost), deadlines_(delivery_cost) {}

  void look(const View& view, Time edge) {
    horizon_ = edge + Time(1);
    deadlines_.look(view, edge);
  }
  const Deadlines& deadlines() const { return deadlines_; }
  /// No unseen order comes before this.
  Time horizon() const { return horizon_; }

  /// Where the searches for one prefix after another last ended.
  struct Cursors {
    Deadlines::Cursor own = 0, horizon = 0, next_release = 0;
  };
  /// It is exact if the order after the prefix has its final deadline, and otherwise no higher.
  Worth of(const Prefix& prefix, const ProofConstants& constants, const View& view,
           Cursors& at) const;

 private:
  Cost delivery_cost_;
  Deadlines deadlines_;
  Time horizon_;
};

}  // namespace batchsim::policies
