// The search for the input on which a policy does worst. It finds a lower bound on that worst case.
#pragma once

#include <memory>
#include <vector>

#include "study/results.hpp"

namespace batchsim::worst {

/// How often a randomized policy is run on the input found.
inline constexpr Count default_replications = 4000;

struct Finding {
  Row row;  ///< Exactly what a study of the input gives.
  Traces traces;

  std::span<const Release> points() const { return traces.instance->lanes[0].points(); }
};

/// A finding for each cell. A randomized policy's row comes from seeds that the search never saw.
std::vector<Finding> search(const Study& study, Count budget, const Workers& workers);

/// The first finding with the highest ratio.
const Finding& highest(const std::vector<Finding>& findings);

}  // namespace batchsim::worst
