// The output fields of a result row. Scripts rely on them: add to them, and never change one.
#pragma once

#include "bounds/known_bounds.hpp"
#include "output/record.hpp"
#include "study/results.hpp"

namespace batchsim::output {

Record result_record(const Study& study, const Row& row);

/// T/D
double lookahead_share(const Study& study, const Row& row);
/// For T/D, with any handling time added to T. Nothing outside the model that they are for.
std::optional<KnownBounds> bounds_in(const Study& study, double share);

}  // namespace batchsim::output
