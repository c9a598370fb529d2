#include <cmath>

#include "simple/observed_rate.hpp"
#include "study/policy_kind.hpp"

namespace batchsim::policies {
namespace {

class Quantity final : public Policy {
 public:
  explicit Quantity(const Setup& setup) : quantity_(setup.get<Count>("q")), rate_(setup) {}

  Decision decide(const View& view) override {
    const Count quantity = quantity_ ? *quantity_ : std::llround(rate_.best_quantity(view));
    // The default weighs the orders, as the formula for it does.
    return (quantity_ ? view.real_pending_orders() : view.pending_weight()) >= quantity
               ? Decision::deliver("the load is full")
               : Decision::wait("the load is not full");
  }

 private:
  std::optional<Count> quantity_;
  ObservedRate rate_;
};

}  // namespace

PolicyKind quantity() {
  return without_memory(
      inlined<Quantity>(
          {.name = "quantity",
           .rule = "q orders are pending",
           .parameters = {{"q", Parameter::Kind::count,
                           "the load; by default sqrt(2LD), for the rate L of orders so far"}},
           .sight = Sight::none,
           .guarantee = "unbounded"}),
      "q");
}

}  // namespace batchsim::policies
