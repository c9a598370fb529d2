// The output fields of a result row. Scripts rely on them: add to them, and never change one.
#pragma once

#include "experiment/results.hpp"
#include "output/record.hpp"

namespace batchsim::output {

Record result_record(const Study& study, const Row& row);

/// T/D
double lookahead_share(const Study& study, const Row& row);
/// Averbakh and Baysan's lower and upper bound for T/D, with any handling time added to T. Nothing
/// outside their model.
std::optional<std::array<double, 2>> published_bounds(const Study& study, double share);

}  // namespace batchsim::output
