// What the two published policies share: time in whole steps, and a run of their own in those
// steps.
#pragma once

#include <vector>

#include "batchsim/plugin.hpp"

namespace batchsim::policies {

/// An order counts as released in the first step that does not start before it. Step 0 is the one
/// at the user's time 0, or the first of the orders and the forecast if that is earlier.
class Stepped : public Policy {
 public:
  static Parameter step_parameter();

  Decision decide(const View& view) final;

 protected:
  explicit Stepped(const Setup& setup);

  /// Runs one step, after its releases. Returns whether it delivers.
  virtual bool run_step(Count step, Count released) = 0;
  /// The first step from `step` on that can matter if nothing is released.
  virtual Count next_busy_step(Count step) const = 0;

  /// Runs the steps that are left once all `points` have been released.
  void run_to_the_end(std::span<const Release> points);

  /// d, the cost of a delivery in steps of waiting.
  double delivery_steps() const { return to_double(break_even_) / to_double(length_); }
  Time break_even() const { return break_even_; }
  Time time_of(Count step) const { return start_ + Time(step * length_.ticks()); }
  /// The forecast, with each point moved to its step's time; and the steps of its best schedule.
  const std::vector<Release>& foretold() const { return foretold_; }
  const std::vector<Count>& plan() const { return plan_; }
  Cost plan_cost() const { return plan_cost_; }

 private:
  Count step_of(Time time) const;

  Time break_even_;
  Time length_;
  Time start_;
  std::vector<Release> foretold_;
  std::vector<Count> plan_;
  Cost plan_cost_;
  Count step_ = 0;         // The next to run.
  std::size_t taken_ = 0;  // How many of `View::known` have been taken.
};

}  // namespace batchsim::policies
