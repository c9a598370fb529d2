// The rule of `tail` and `pace`. Nothing is proved of it. See docs/theory/results.md.
#pragma once

#include <deque>
#include <vector>

#include "batchsim/plugin.hpp"
#include "offline/planner.hpp"

namespace batchsim::policies {

/// What a plan is charged for the orders that it leaves behind, in deliveries.
struct TailTerms {
  double fixed = 0;     ///< c
  double on_delay = 1;  ///< m, times their delay at the window's edge.
  double on_bound =
      0;  ///< h, times the rise of the lower bound B from their first release to the edge.
};

/// Delivers when a plan that does so now is no dearer than any other. It plans at every event, in a
/// time that is in proportion to the points in sight.
class TailRule final : public Policy {
 public:
  /// The user's parameters take the place of the `defaults`.
  TailRule(const Setup& setup, TailTerms defaults);
  static std::vector<Parameter> parameters();

  Decision decide(const View& view) override;

 private:
  /// A cost in ticks, and how it grows with time while no point is seen or released.
  struct Line {
    double cost = 0;
    double growth = 0;
  };

  void price_tails(const View& view);
  template <class Visit>
  void each_plan(const View& view, Count held, Visit visit);

  Cost delivery_cost_;
  TailTerms terms_;
  Planner plans_;
  Planner offline_;          // Plans for every point so far.
  std::deque<Cost> bounds_;  // B at the release of each pending and visible point.
  std::vector<Line>
      charges_;  // For leaving everything, the visible points, all but the first, and so on.
};

}  // namespace batchsim::policies
