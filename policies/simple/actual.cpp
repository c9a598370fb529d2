#include "study/policy_kind.hpp"

namespace batchsim::policies {

PolicyKind actual() {
  PolicyKind kind{
      {.name = "actual",
       .rule = "the orders were really shipped, whatever the rules say; it needs shipped times",
       .sight = Sight::none,
       .guarantee = "none",
       .knows_horizon = true}};
  kind.replays_history = true;
  return kind;
}

}  // namespace batchsim::policies
