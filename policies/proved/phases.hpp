// The certifying policy. docs/theory/proof-phases.md has the argument that it rests on.
#pragma once

#include <vector>

#include "batchsim/plugin.hpp"
#include "planning/window_plan.hpp"
#include "proved/ratio.hpp"

namespace batchsim::policies {

/// Cuts the stream into phases. It waits until, for some cut, the cheapest plan for the orders up
/// to the cut costs at most R times the least that an optimum pays for them. Then it follows that
/// plan, and the next order opens a new phase.
class Phases : public Policy {
 public:
  Phases(const Setup& setup, Ratio ratio);

  Decision decide(const View& view) override;
  Patience patience(const View& view) const override {
    return stops_.empty() ? Patience{} : Patience{1, view.now, 1 * never, stops_.back()};
  }
  const Certificates* certificates() const override { return &record_; }

  /// Whether a phase has been opened and its last delivery is still to come.
  bool open() const { return open_; }

 private:
  /// A cut after some point, with the optimum of the phase up to it and the bound on its share.
  struct Cut {
    Cost optimum;
    Cost bound;
  };

  Decision start(const View& view);
  Decision go_on(const View& view);
  void take_new_points(const View& view);
  bool no_cut_can_be_good(const View& view) const;
  Decision plan(const View& view);
  Decision commit(const View& view, std::size_t prefix, Cost bound, bool certified);
  Decision follow(const View& view);
  Decision wait(const View& view, Cost plan_now, Cost plan_held);
  bool waiting_is_wasted(const View& view) const;
  Time first_cover(const View& view, Cost plan, Count growth) const;

  Cost paid(const View& view) const { return spent_ + view.pending_delay; }
  Cost plan_cost(const View& view, std::size_t prefix) const {
    return paid(view) + plan_.cost(prefix);
  }
  const Cut& cut_at(std::size_t prefix) const {
    return cuts_[cuts_.size() - 1 - (plan_.size() - prefix)];
  }

  Cost delivery_cost_;
  Ratio ratio_;
  Certificates record_;
  bool open_ = false;
  Planner phase_;          // The phase's own points, released or visible.
  std::size_t taken_ = 0;  // The end of those in `View::known`.
  std::vector<Cut> cuts_;  // The cuts that have not failed for good, up to the last known point.
  WindowPlan plan_;
  Cost spent_;  // On deliveries that did not end the phase.
  Cost floor_;  // No plan for one of `cuts_` costs less.
  Time alarm_ = never;
  std::vector<Time> stops_;  // The deliveries committed to, the last one first.
};

}  // namespace batchsim::policies
