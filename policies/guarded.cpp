#include "planning/guard.hpp"
#include "planning/guarded_horizon.hpp"
#include "planning/rolling_horizon.hpp"

namespace batchsim::policies {

PolicyType guarded() {
  return {.name = "guarded",
          .rule = "as horizon while the run's ratio can afford it, otherwise as certified",
          .make = [](const Setup& setup) -> std::unique_ptr<Policy> {
            if (setup.rules.any()) return make_ruled_guarded(setup);
            return std::make_unique<Guard<RollingHorizon>>(setup, 0);
          },
          .parameters = {Ratio::parameter()},
          .guarantee =
              "(2D+T)/(D+T): certified on each run, conjectured for all; under rules as cutoff",
          .ratio =
              [](const Setup& setup) {
                return guarded_ratio(setup, Ratio::of_certified(setup).value());
              },
          .knows_rules = true};
}

}  // namespace batchsim::policies
