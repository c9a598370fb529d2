#include "planning/guarded_horizon.hpp"
#include "planning/phases.hpp"

namespace batchsim::policies {

PolicyType ab() {
  return {.name = "ab",
          .rule = "as certified, with Averbakh and Baysan's ratio as R; not their algorithm",
          .make = [](const Setup& setup) -> std::unique_ptr<Policy> {
            if (setup.rules.any()) return make_ruled_guarded(setup);
            return std::make_unique<Phases>(setup, Ratio::of_averbakh_baysan(setup));
          },
          .guarantee = "(2D+T/2)/(D+T/2), and (T+D)/T from T = 2D; proved; under rules as cutoff",
          .ratio =
              [](const Setup& setup) {
                return guarded_ratio(setup, Ratio::of_averbakh_baysan(setup).value());
              },
          .knows_rules = true};
}

}  // namespace batchsim::policies
