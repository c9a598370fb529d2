#pragma once

#include "output/record.hpp"
#include "study/study.hpp"

namespace batchsim::output {

/// An observer that streams every decision of one run, and every delivery that a rule made.
std::unique_ptr<Observer> log_run(RecordStream& stream, const Study& study, const Cell& cell,
                                  const Instance& instance, const Lane& lane);

}  // namespace batchsim::output
