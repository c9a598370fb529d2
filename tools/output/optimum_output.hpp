#pragma once

#include <memory>

#include "batchsim/plugin.hpp"
#include "experiment/workers.hpp"
#include "model/instance.hpp"
#include "output/format.hpp"

namespace batchsim::output {

struct OptimumOutput {
  std::string summary;  ///< In words.
  Record total;
  std::vector<Record> lanes;  ///< On request.
  Count deliveries = 0;
  /// The first so many deliveries.
  std::function<Records(Count)> schedule;
  bool listed = true;  ///< Whether JSON has the schedule.
};

OptimumOutput general_optimum(const std::shared_ptr<const Instance>& instance, const Scale& scale,
                              Count node_budget, bool by_lane, const Workers& workers);
/// By the paper's method, which lists no point.
OptimumOutput homogeneous_optimum(const Homogeneous& releases, const Scale& scale);

void write_optimum(Sink& sink, Format format, const OptimumOutput& optimum);

}  // namespace batchsim::output
