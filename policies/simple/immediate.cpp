#include "study/policy_kind.hpp"

namespace batchsim::policies {
namespace {

class Immediate final : public Policy {
 public:
  explicit Immediate(const Setup& /*setup*/) {}

  Decision decide(const View& /*view*/) override { return Decision::deliver("an order is ready"); }
};

}  // namespace

PolicyKind immediate() {
  return without_memory(inlined<Immediate>({.name = "immediate",
                                            .rule = "at every release",
                                            .sight = Sight::none,
                                            .guarantee = "unbounded"}));
}

}  // namespace batchsim::policies
