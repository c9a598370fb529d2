// The output fields of a result row. Scripts rely on them: add to them, and never change one.
#pragma once

#include "experiment/results.hpp"
#include "output/record.hpp"

namespace batchsim::output {

Record result_record(const Study& study, const Row& row);

/// T/D
double lookahead_share(const Study& study, const Row& row);

}  // namespace batchsim::output
