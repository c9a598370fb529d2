// Dooly, Goldman and Scott, "On-line analysis of the TCP acknowledgment delay problem", 2001.
#include "simulation/inlined.hpp"
#include "support/cutoff_rule.hpp"

namespace batchsim::policies {
namespace {

class Balance final : public Policy {
 public:
  explicit Balance(const Setup& setup) : delivery_cost_(setup.delivery_cost()) {}

  Decision decide(const View& view) override {
    if (view.pending_delay >= delivery_cost_) return Decision::deliver("the delay has reached D");
    return Decision::wait_until(view.when_delay_reaches(delivery_cost_), "the delay is under D");
  }
  bool waits_for(const View& view, Time release) const {
    return view.delay_at(release) <= delivery_cost_;
  }

 private:
  Cost delivery_cost_;
};

}  // namespace

PolicyType balance() {
  return {.name = "balance",
          .rule = "the pending orders' delay reaches D",
          .make = make_inlined<Balance>,
          .sight = Sight::none,
          .guarantee = "2, proved; but none with a calendar",
          .ratio =
              [](const Setup& setup) {
                return setup.rules.calendar != nullptr ? 0 : ratio_of_cutoff(setup);
              },
          .knows_rules = true};
}

}  // namespace batchsim::policies
