#include "simulation/inlined.hpp"

namespace batchsim::policies {
namespace {

class Immediate final : public Policy {
 public:
  explicit Immediate(const Setup& /*setup*/) {}

  Decision decide(const View& /*view*/) override { return Decision::deliver("an order is ready"); }
};

}  // namespace

PolicyType immediate() {
  return {.name = "immediate",
          .rule = "at every release",
          .make = make_inlined<Immediate>,
          .sight = Sight::none,
          .guarantee = "unbounded"};
}

}  // namespace batchsim::policies
