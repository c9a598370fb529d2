// Dooly, Goldman and Scott, "On-line analysis of the TCP acknowledgment delay problem", 2001.
#include "study/policy_kind.hpp"

namespace batchsim::policies {
namespace {

class Balance final : public PatientPolicy {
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

}  // namespace

PolicyKind balance() {
  PolicyKind kind = without_memory(inlined<Balance>(
      {.name = "balance",
       .rule = "the pending orders' delay reaches D",
       .sight = Sight::none,
       .guarantee = "2, proved; but none with a calendar; with a fleet, 1 + H/D if it can hire",
       .ratio = [](const Setup&) { return 2.0; },
       .ratio_allows = rule::capacity | rule::promises}));
  kind.balances = true;
  return kind;
}

}  // namespace batchsim::policies
