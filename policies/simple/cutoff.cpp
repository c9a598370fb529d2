#include "simple/cutoff_rule.hpp"
#include "simulation/lane_loop.hpp"
#include "types.hpp"

namespace batchsim::policies {
namespace {

class Cutoff : public Policy {
 public:
  explicit Cutoff(const Setup& setup)
      : delivery_cost_(setup.delivery_cost()), hours_(setup.rules) {}

  Decision decide(const View& view) override {
    // This policy never books: by the time the dock opens, a full vehicle may have taken these
    // orders.
    if (const auto closed = wait_for_opening(view, hours_)) return *closed;
    return last_departure_within(delivery_cost_, view, hours_);
  }

 private:
  Cost delivery_cost_;
  OpeningHours hours_;
};

}  // namespace

PolicyType cutoff() {
  return {.name = "cutoff",
          .rule = "it is the last departure before the pending orders' delay would pass D",
          .make = make<Inlined<Cutoff>>,
          .sight = Sight::none,
          .guarantee = "2, checked by Coq under all dispatch rules, unless a load is 0",
          .ratio = [](const Setup&) { return 2.0; },
          .ratio_allows = rules_of_cutoff,
          .memory = Memory::none};
}

}  // namespace batchsim::policies
