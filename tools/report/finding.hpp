// The sentences that a report opens with.
#pragma once

#include <span>
#include <string>

#include "experiment/results.hpp"

namespace batchsim::report {

/// The best policy, its distance from the optimum, and what lookahead saves. `blind` is the best
/// row at T = 0.
std::string study_finding(const Study& study, const Row& best, const Row& blind);

/// `totals` holds the worst input's row for each cell.
std::string worst_finding(const Study& study, std::span<const Row> totals);

}  // namespace batchsim::report
