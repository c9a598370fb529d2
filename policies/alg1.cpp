// Algorithm 1 of Vakhania and Mamporia.
#include "simulation/inlined.hpp"
#include "support/next_release_test.hpp"

namespace batchsim::policies {
namespace {

class Alg1 final : public NextReleaseTest {
 public:
  explicit Alg1(const Setup& setup) : NextReleaseTest(setup) {}

  Decision decide(const View& view) override { return apply(test(view), view); }
  bool waits_for(const View& view, Time release) const { return fails_at(release, test(view)); }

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
          .make = make_inlined<Alg1, Sight::next_point>,
          .parameters = {NextReleaseTest::blind_parameter()},
          .sight = Sight::next_point,
          .guarantee = "unbounded"};
}

}  // namespace batchsim::policies
