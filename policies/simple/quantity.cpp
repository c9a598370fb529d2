#include <cmath>

#include "simple/observed_rate.hpp"
#include "simulation/lane_loop.hpp"
#include "types.hpp"

namespace batchsim::policies {
namespace {

class Quantity : public Policy {
 public:
  explicit Quantity(const Setup& setup) : quantity_(setup.get<Count>("q")), rate_(setup) {
    check_the_default_of("q", setup);
  }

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

PolicyType quantity() {
  return {
      .name = "quantity",
      .rule = "a fixed number of orders, q, are waiting",
      .make = make<Inlined<Quantity>>,
      .parameters = {{.name = "q",
                      .kind = Parameter::Kind::count,
                      .help =
                          "the number; by default sqrt(2LD), where L is the rate of orders so far",
                      .replaces_memory = true}},
      .sight = Sight::none,
      .guarantee = "unbounded",
      .memory = Memory::recent};
}

}  // namespace batchsim::policies
