// Algorithm 0 of Vakhania and Mamporia, and their rule (10) for two stages.
#include "paper/next_release_test.hpp"
#include "simulation/lane_loop.hpp"
#include "types.hpp"

namespace batchsim::policies {
namespace {

class Alg0 : public NextReleaseTest {
 public:
  explicit Alg0(const Setup& setup)
      : NextReleaseTest(setup), by_block_(setup.get<std::string>("terminal") == "block") {}

  Decision decide(const View& view) override {
    if (test(view).orders == 0) return Decision::wait("the machine is in the middle of a block");
    return apply(test(view), view);
  }
  Patience patience(const View& view) const override { return patience_for(test(view)); }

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
          .make = make<Inlined<Alg0, Parts{.rules = true, .window = true}>>,
          .parameters = {NextReleaseTest::blind_parameter(),
                         {"terminal",
                          Parameter::Kind::choice,
                          "count the orders of the latest point (default) or machine block",
                          {"point", "block"}}},
          .sight = Sight::next_point,
          .guarantee = "unbounded",
          .memory = Memory::none};
}

}  // namespace batchsim::policies
