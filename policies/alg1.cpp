// Algorithm 1 of Vakhania and Mamporia.
#include "simulation/inlined.hpp"
#include "support/next_release_test.hpp"

namespace batchsim::policies {
namespace {

class Alg1 final : public NextReleaseTest {
 public:
  explicit Alg1(const Setup& setup) : NextReleaseTest(setup) {}

  Decision decide(const View& view) override {
    // A terminal point adds to the strict test only when it is pending alone.
    const bool strict = view.pending_orders > view.latest().count;
    return apply({view.pending_orders, view.latest().time, delivery_cost(), strict}, view);
  }
};

}  // namespace

PolicyType alg1() {
  return {.name = "alg1",
          .rule = "as alg0, or all pending orders, times that gap, exceed D",
          .make = make_inlined<Alg1, Sight::next_point>,
          .parameters = {NextReleaseTest::blind_parameter()},
          .sight = Sight::next_point,
          .guarantee = "unbounded"};
}

}  // namespace batchsim::policies
