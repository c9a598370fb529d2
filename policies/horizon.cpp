#include "planning/rolling_horizon.hpp"

namespace batchsim::policies {

PolicyType horizon() {
  return {.name = "horizon",
          .rule = "the best plan for the pending and visible orders delivers now",
          .make = make<RollingHorizon>,
          .guarantee = "none"};
}

}  // namespace batchsim::policies
