// Trusts a model of a lane only as far as it has paid.
#pragma once

#include <memory>
#include <vector>

#include "batchsim/plugin.hpp"
#include "wrappers/standings.hpp"

namespace batchsim::policies {

/// One of several planners decides. Each other one runs beside it, on a copy of the same orders in
/// a depot of its own. After each delivery, the one that has cost least takes over.
class LaneContest {
 public:
  /// The first planner has the head start.
  LaneContest(const Setup& setup, std::vector<std::unique_ptr<Policy>> planners);
  ~LaneContest();

  Decision decide(const View& view) {
    if (view.deliveries >= next_review_) review(view);
    return planners_[leader_]->decide(view);
  }
  Patience patience(const View& view) const {
    return view.deliveries >= next_review_ ? Patience{} : planners_[leader_]->patience(view);
  }
  /// A copy of points that have been rewritten is of no use, so its trial starts again.
  void take_surprise(bool rewritten);

 private:
  class Trial;
  void review(const View& view);

  Setup setup_;
  std::vector<std::unique_ptr<Policy>> planners_;
  std::vector<std::unique_ptr<Trial>> trials_;  // Null for the leader, and for all during a rest.
  Standings standings_;
  std::size_t leader_ = 0;
  Cost fares_;              // What the lane has paid for its deliveries.
  std::size_t billed_ = 0;  // Under a card, the lots that `fares_` is for.
  Count trials_end_ = 0;    // In deliveries.
  Count next_review_ = 0;   // In deliveries.
};

}  // namespace batchsim::policies
