// Algorithm 0 of Vakhania and Mamporia, and their rule (10) for two stages.
#include "simulation/inlined.hpp"
#include "support/next_release_test.hpp"

namespace batchsim::policies {
namespace {

class Alg0 final : public NextReleaseTest {
 public:
  explicit Alg0(const Setup& setup)
      : NextReleaseTest(setup), by_block_(setup.get<std::string>("terminal") == "block") {}

  Decision decide(const View& view) override {
    if (test(view).orders == 0) return Decision::wait("the machine is in the middle of a block");
    return apply(test(view), view);
  }
  bool waits_for(const View& view, Time release) const { return fails_at(release, test(view)); }

 private:
  Test test(const View& view) const {
    return {by_block_ ? view.block_orders : view.latest().count, view.latest().time,
            delivery_cost()};
  }

  bool by_block_;
};

}  // namespace

PolicyType alg0() {
  return {.name = "alg0",
          .rule = "the latest point's orders, times the gap to the next release, reach D",
          .make = make_inlined<Alg0, Sight::next_point>,
          .parameters = {NextReleaseTest::blind_parameter(),
                         {"terminal",
                          Parameter::Kind::choice,
                          "count the orders of the latest point (default) or machine block",
                          {"point", "block"}}},
          .sight = Sight::next_point,
          .guarantee = "unbounded"};
}

}  // namespace batchsim::policies
