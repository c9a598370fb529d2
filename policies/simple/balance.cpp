// Dooly, Goldman and Scott, "On-line analysis of the TCP acknowledgment delay problem", 2001.
#include "simulation/lane_loop.hpp"
#include "types.hpp"

namespace batchsim::policies {
namespace {

class Balance : public Policy {
 public:
  explicit Balance(const Setup& setup) : delivery_cost_(setup.delivery_cost()) {}

  Decision decide(const View& view) override {
    if (view.pending_delay >= delivery_cost_) return Decision::deliver("the delay has reached D");
    return Decision::wait_until(view.when_delay_reaches(delivery_cost_), "the delay is under D");
  }
  Patience patience(const View& view) const override {
    return {view.pending_orders, view.now, delivery_cost_ - view.pending_delay + Cost(1)};
  }

 private:
  Cost delivery_cost_;
};

/// Leaves at the last tick with a delay within D, since under a power the next may be well beyond
/// D.
class ShapedBalance final : public Policy {
 public:
  explicit ShapedBalance(const Setup& setup) : delivery_cost_(setup.delivery_cost()) {}

  Decision decide(const View& view) override {
    const Time last = view.last_time_within(delivery_cost_);
    return last == view.now ? Decision::deliver("the delay has reached D")
                            : Decision::wait_until(last, "the delay is under D");
  }

 private:
  Cost delivery_cost_;
};

std::unique_ptr<Policy> make_balance(const Setup& setup) {
  return setup.rules.delay_shape != nullptr ? make<ShapedBalance>(setup)
                                            : make<Inlined<Balance, Parts{.rules = true}>>(setup);
}

/// docs/theory/guarantees.md has the proofs. With hiring, none is known under rules.
double ratio_of_balance(const Setup& setup) {
  if (!setup.hiring_premium) return 2;
  return setup.rules.any() ? 0 : 2 + to_double(*setup.hiring_premium) / to_double(setup.break_even);
}

}  // namespace

PolicyType balance() {
  return {.name = "balance",
          .rule = "the waiting orders have cost as much as a delivery; the classic baseline",
          .make = make_balance,
          .sight = Sight::none,
          .guarantee =
              "2; proved, and checked by Coq without rules. None with a calendar; 1 + H/D with a "
              "fleet that can hire",
          .ratio = ratio_of_balance,
          .ratio_allows = rule::capacity | rule::promises | rule::hiring | rule::delay_shape,
          .memory = Memory::none};
}

}  // namespace batchsim::policies
