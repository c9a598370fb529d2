#include "proved/certifying.hpp"

namespace batchsim::policies {

PolicyKind guarded() {
  return certifying<GuardedHorizon, Ratio::of_certified>(
      {.name = "guarded",
       .rule = "as horizon while the run's ratio can afford it, otherwise as certified",
       .parameters = {Ratio::parameter()},
       .guarantee = "(2D+T)/(D+T): certified on each run; proved from T = 2D, conjectured below"});
}

}  // namespace batchsim::policies
