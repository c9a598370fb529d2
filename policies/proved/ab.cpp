#include "proved/certifying.hpp"

namespace batchsim::policies {

PolicyKind ab() {
  return certifying<Phases, Ratio::of_averbakh_baysan>(
      {.name = "ab",
       .rule = "as certified, with Averbakh and Baysan's ratio as R; not their algorithm",
       .guarantee = "(2D+T/2)/(D+T/2), and (T+D)/T from T = 2D; proved"});
}

}  // namespace batchsim::policies
