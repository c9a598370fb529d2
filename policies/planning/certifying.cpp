#include "planning/certifying.hpp"

#include <stdexcept>

#include "planning/ruled_horizon.hpp"

namespace batchsim::policies {

std::unique_ptr<Policy> make_ruled_guarded(const Setup& setup) {
  if (setup.get<double>("ratio").value_or(2) != 2)
    throw std::invalid_argument(
        "under dispatch rules only the ratio 2 can be kept; leave out ratio");
  return std::make_unique<RuledGuard<RuledHorizon>>(setup);
}

}  // namespace batchsim::policies
