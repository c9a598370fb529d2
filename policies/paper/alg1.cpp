// Algorithm 1 of Vakhania and Mamporia.
#include "paper/next_release_test.hpp"
#include "simulation/lane_loop.hpp"
#include "types.hpp"

namespace batchsim::policies {
namespace {

class Alg1 : public NextReleaseTest {
 public:
  explicit Alg1(const Setup& setup) : NextReleaseTest(setup) {}

  Decision decide(const View& view) override { return apply(test(view), view); }
  Patience patience(const View& view) const override { return patience_for(test(view)); }

 private:
  Test test(const View& view) const {
    // A terminal point adds to the strict test only when it is pending alone.
    const bool strict = view.pending_orders > view.latest().count;
    return {view.pending_orders, view.latest().time, delivery_cost(), strict};
  }
};

}  // namespace

PolicyType alg1() {
  return {.name = "alg1",
          .rule = "as alg0, or all pending orders, times that gap, exceed D",
          .make = make<Inlined<Alg1, Parts{.rules = true, .window = true}>>,
          .parameters = {NextReleaseTest::blind_parameter()},
          .sight = Sight::next_point,
          .guarantee = "unbounded",
          .memory = Memory::none};
}

}  // namespace batchsim::policies
