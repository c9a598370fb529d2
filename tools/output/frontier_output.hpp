#pragma once

#include <optional>
#include <vector>

#include "output/table.hpp"
#include "study/frontier_sample.hpp"

namespace batchsim::output {

Record frontier_record(const FrontierSample& frontier, const FrontierPoint& point);
Table frontier_table(const FrontierSample& frontier);
/// What a reader has to know: that it is a sample, or that it holds for one sequencing rule.
std::vector<std::string> frontier_caveats(const FrontierSample& frontier);
/// What one delivery fewer than the optimum's costs in waiting.
std::string frontier_finding(const FrontierSample& frontier);

}  // namespace batchsim::output
