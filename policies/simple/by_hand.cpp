#include "types.hpp"

namespace batchsim::policies {

PolicyType by_hand() {
  return {
      .name = "by-hand",
      .rule = "each lane's best rule to follow by hand says so; that rule is chosen in hindsight",
      .sight = Sight::none,
      .guarantee = "none",
      .knows_horizon = true,
      .refuses = Feature::two_stages,
      .stands_for = StandsFor::best_hand_rule};
}

}  // namespace batchsim::policies
