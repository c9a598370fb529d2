// The sentences that a report opens with.
#pragma once

#include <string>
#include <vector>

#include "study/results.hpp"

namespace batchsim::report {

/// The row that a report is about: the best policy at the lookahead that the user has. With several
/// rates of noise it is at the first.
const Row& featured_row(const Study& study, RowSpan totals);

/// The finding in money and time, and then what lookahead is worth.
std::vector<std::string> study_finding(const Study& study, RowSpan totals,
                                       const std::optional<Row>& today);

/// `totals` holds the worst input's row for each cell.
std::string worst_finding(const Study& study, RowSpan totals);

/// As "alg2 at T = 5 h (0.25D)".
std::string cell_title(const Study& study, const Cell& cell);

}  // namespace batchsim::report
