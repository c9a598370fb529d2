#include "planning/rolling_horizon.hpp"
#include "planning/ruled_horizon.hpp"

namespace batchsim::policies {

PolicyType horizon() {
  return {.name = "horizon",
          .rule = "the best plan for the pending and visible orders delivers now",
          .make =
              [](const Setup& setup) {
                return setup.rules.any() ? make<RuledHorizon>(setup) : make<RollingHorizon>(setup);
              },
          .guarantee = "none"};
}

}  // namespace batchsim::policies
