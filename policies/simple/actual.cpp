#include "types.hpp"

namespace batchsim::policies {

PolicyType actual() {
  return {.name = "actual",
          .rule = "the orders were really shipped, whatever the rules say; it needs shipped times",
          .sight = Sight::none,
          .guarantee = "none",
          .knows_horizon = true,
          .stands_for = StandsFor::history};
}

}  // namespace batchsim::policies
