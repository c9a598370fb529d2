// Algorithm 2 of Vakhania and Mamporia.
#include "paper/next_release_test.hpp"
#include "simulation/lane_loop.hpp"
#include "types.hpp"

namespace batchsim::policies {
namespace {

class Alg2 : public NextReleaseTest {
 public:
  explicit Alg2(const Setup& setup) : NextReleaseTest(setup) {}

  Decision decide(const View& view) override { return apply(test(view), view); }
  Patience patience(const View& view) const override { return patience_for(test(view)); }

 private:
  /// A terminal point passes this test too, so it needs none of its own.
  Test test(const View& view) const {
    return {view.pending_orders, view.now, delivery_cost() - view.pending_delay};
  }
};

}  // namespace

PolicyType alg2() {
  return {.name = "alg2",
          .rule = "waiting for the next order would bring the delay to D; from the paper",
          .make = make<Inlined<Alg2, Parts{.rules = true, .window = true}>>,
          .parameters = {NextReleaseTest::blind_parameter()},
          .sight = Sight::next_point,
          .guarantee = "none stated; inputs with a ratio near 2 exist at every T",
          .memory = Memory::none};
}

}  // namespace batchsim::policies
