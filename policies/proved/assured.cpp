#include "proved/certifying.hpp"

namespace batchsim::policies {

PolicyKind assured() {
  return certifying<GuardedHorizon, Ratio::proved>(
      {.name = "assured",
       .rule = "as guarded, with the lowest R that is proved for every input",
       .guarantee = "1 + 5D/(5D+3T), and 1 + 2D/(3T) from T = 4D/3; proved"});
}

}  // namespace batchsim::policies
