#pragma once

#include <string>

#include "experiment/worst/search.hpp"

namespace batchsim::output {

/// A scenario that `run` replays to the finding's ratio.
std::string scenario_text(const Study& study, const worst::Finding& finding);

}  // namespace batchsim::output
