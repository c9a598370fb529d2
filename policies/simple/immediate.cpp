#include "simulation/lane_loop.hpp"
#include "types.hpp"

namespace batchsim::policies {
namespace {

class Immediate : public Policy {
 public:
  explicit Immediate(const Setup& /*setup*/) {}

  Decision decide(const View& /*view*/) override { return Decision::deliver("an order is ready"); }
};

}  // namespace

PolicyType immediate() {
  return {.name = "immediate",
          .rule = "an order is ready",
          .make = make<Inlined<Immediate>>,
          .sight = Sight::none,
          .guarantee = "unbounded",
          .memory = Memory::none};
}

}  // namespace batchsim::policies
