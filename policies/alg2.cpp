// Algorithm 2 of Vakhania and Mamporia.
#include "simulation/inlined.hpp"
#include "support/next_release_test.hpp"

namespace batchsim::policies {
namespace {

class Alg2 final : public NextReleaseTest {
 public:
  explicit Alg2(const Setup& setup) : NextReleaseTest(setup) {}

  Decision decide(const View& view) override { return apply(test(view), view); }
  bool waits_for(const View& view, Time release) const { return fails_at(release, test(view)); }

 private:
  /// A terminal point passes this test too, so it needs none of its own.
  Test test(const View& view) const {
    return {view.pending_orders, view.now, delivery_cost() - view.pending_delay};
  }
};

}  // namespace

PolicyType alg2() {
  return {.name = "alg2",
          .rule = "the pending orders' delay would reach D by the next release",
          .make = make_inlined<Alg2, Sight::next_point>,
          .parameters = {NextReleaseTest::blind_parameter()},
          .sight = Sight::next_point,
          .guarantee = "none stated; inputs with a ratio near 2 exist at every T"};
}

}  // namespace batchsim::policies
