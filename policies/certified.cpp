#include "planning/guarded_horizon.hpp"
#include "planning/phases.hpp"

namespace batchsim::policies {

PolicyType certified() {
  return {.name = "certified",
          .rule = "by a plan that costs at most R times a lower bound, phase by phase",
          .make = [](const Setup& setup) -> std::unique_ptr<Policy> {
            if (setup.rules.any()) return make_ruled_guarded(setup);
            return std::make_unique<Phases>(setup, Ratio::of_certified(setup));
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
