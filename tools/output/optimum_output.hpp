#pragma once

#include <memory>

#include "batchsim/plugin.hpp"
#include "offline/homogeneous.hpp"
#include "output/format.hpp"
#include "scenario/scenario_rules.hpp"
#include "study/optima.hpp"

namespace batchsim::output {

struct OptimumOutput {
  std::string summary;  ///< In words.
  Record total;
  std::vector<Record> lanes;  ///< On request.
  Count lines = 0;            ///< The number of lines in the schedule.
  /// The first so many of them.
  std::function<Records(Count)> schedule;
  bool listed = true;  ///< Whether JSON has the schedule.
};

OptimumOutput general_optimum(const std::shared_ptr<const Instance>& instance,
                              const ScenarioRules& rules, std::vector<LaneOptimum> solved,
                              bool by_lane);
/// By the paper's method, which lists no point.
OptimumOutput homogeneous_optimum(const Homogeneous& releases, const Canonical& canonical,
                                  const Scale& scale);

void write_optimum(const Writer& out, Format format, const OptimumOutput& optimum);

}  // namespace batchsim::output
