#include "batchsim/plugin.hpp"
#include "simulation/simulator.hpp"

namespace batchsim::policies {

PolicyType actual() {
  return {
      .name = "actual",
      .rule = "the orders were really shipped, whatever the rules say; it needs shipped times",
      .make = [](const Setup&) -> std::unique_ptr<Policy> { return std::make_unique<Replay>(); },
      .sight = Sight::none,
      .guarantee = "none",
      .knows_horizon = true};
}

}  // namespace batchsim::policies
