// Im, Moseley, Xu and Zhang, "Online dynamic acknowledgement with learned predictions", 2023, as
// their program runs it. A delivery that would be empty counts in its budgets, but is not made.
#include <algorithm>
#include <limits>
#include <stdexcept>
#include <utility>

#include "forecast/stepped.hpp"
#include "offline/planner.hpp"
#include "types.hpp"

namespace batchsim::policies {
namespace {

constexpr Count no_step = std::numeric_limits<Count>::max();

class Im final : public Stepped {
 public:
  explicit Im(const Setup& setup)
      : Stepped(setup),
        epsilon_(setup.get<double>("epsilon").value_or(0.213298)),
        d_(delivery_steps()),
        optimum_(setup.delivery_cost()) {
    if (epsilon_ <= 0 || epsilon_ >= 1)
      throw std::invalid_argument("epsilon must lie between 0 and 1");
    start_phase(0);
  }

 private:
  bool run_step(Count step, Count released) override {
    pending_ += static_cast<double>(released);
    audit_forecast(step, released);
    const bool delivers = budgeted_ ? budget_stage(step) : waited_ + pending_ > d_;
    if (delivers) {
      spent_ += d_;
      pending_ = waited_ = 0;
      deadline_ = no_step;
    }
    spent_ += pending_;
    waited_ += pending_;
    if (!budgeted_ && pending_ == 0 && step >= target_) start_phase(step + 1);
    return delivers;
  }

  Count next_busy_step(Count step) const override {
    if (pending_ > 0 || (budgeted_ && step >= target_ && spent_ + d_ > budget_)) return step;
    return audited_ < plan().size() ? plan()[audited_] : no_step;
  }

  bool budget_stage(Count step) {
    const bool over = spent_ + pending_ + d_ > budget_;
    if (pending_ > 0) deadline_ = std::min(deadline_, step + static_cast<Count>(d_ / pending_));
    const bool delivers = step >= deadline_ || (over && step >= target_);
    budgeted_ = !(delivers && over);
    return delivers;
  }

  /// Once the forecast is rejected, or its plan has ended, the balance rule runs alone.
  void start_phase(Count first) {
    const auto target = std::ranges::lower_bound(plan(), first);
    budgeted_ = target != plan().end() && !rejected_;
    target_ = budgeted_ ? *target : no_step;
    if (!budgeted_) return;
    double delay = 0;
    for (auto point = std::ranges::lower_bound(foretold(), time_of(first), {}, &Release::time);
         point != foretold().end() && point->time < time_of(target_); ++point)
      delay += to_double(point->count * (time_of(target_) - point->time)) /
               to_double(time_of(1) - time_of(0));
    budget_ = (1 + epsilon_) * (d_ + delay);
    spent_ = 0;
    if (audited_ < plan().size() && plan()[audited_] == first) rejects_at_once_ = true;
  }

  /// At each of the plan's steps, sets following it blindly against the optimum so far.
  void audit_forecast(Count step, Count released) {
    const Time now = time_of(step);
    blind_cost_ += blind_pending_ * (now - std::exchange(last_, now));
    blind_pending_ += released;
    const Cost best = optimum_.bound(now) + 1 * break_even();
    if (released > 0) optimum_.add({now, released});
    if (audited_ < plan().size() && plan()[audited_] == step) {
      ++audited_;
      blind_cost_ += 1 * break_even();
      blind_pending_ = 0;
      rejected_ = rejected_ || to_double(blind_cost_ - best) >
                                   epsilon_ * (1 - epsilon_) * to_double(plan_cost());
    }
    if (std::exchange(rejects_at_once_, false) && rejected_ && step > 0) start_phase(step);
  }

  double epsilon_;
  double d_;
  double pending_ = 0;
  double waited_ = 0;  // By the pending orders.
  double spent_ = 0;   // By the phase.
  double budget_ = 0;
  Count target_ = 0;
  Count deadline_ = no_step;
  bool budgeted_ = true;
  bool rejected_ = false;
  bool rejects_at_once_ =
      false;  // The phase starts at a step of the plan, which may yet reject it.
  std::size_t audited_ = 0;
  Planner optimum_;
  Cost blind_cost_;
  Count blind_pending_ = 0;
  Time last_;
};

}  // namespace

PolicyType im() {
  return {.name = "im",
          .rule = "the budget that the forecast's plan gives a phase is spent; then as balance",
          .make = make<Im>,
          .parameters = {{"epsilon", Parameter::Kind::number,
                          "the budgets' slack; by default 0.213298, which goes with lambda=0.4"},
                         Stepped::step_parameter()},
          .sight = Sight::none,
          .guarantee = "none checked here",
          .foresight = Foresight::required,
          .memory = Memory::recent};
}

}  // namespace batchsim::policies
