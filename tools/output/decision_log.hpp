#pragma once

#include "experiment/study.hpp"
#include "output/record.hpp"

namespace batchsim::output {

/// Streams every decision of the first replication: by T, policy, lane and time.
void write_decision_log(RecordStream& stream, const Study& study, const Instance& instance);

}  // namespace batchsim::output
