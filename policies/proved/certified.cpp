#include "proved/certifying.hpp"

namespace batchsim::policies {

PolicyKind certified() {
  return certifying<Phases, Ratio::of_certified>(
      {.name = "certified",
       .rule = "by a plan that costs at most R times a lower bound, phase by phase",
       .parameters = {Ratio::parameter()},
       .guarantee = "(2D+T)/(D+T): certified on each run; proved from T = 2D, conjectured below"});
}

}  // namespace batchsim::policies
