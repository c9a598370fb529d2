// A line for each order, with when it left.
#pragma once

#include "output/format.hpp"
#include "proposal/tradeoff.hpp"

namespace batchsim::output {

/// Under each of the study's policies and lookaheads, in the first replication.
void list_order_waits(const Study& study, const Instance& instance, const Emit& emit);
/// In the weeks on which the proposal was tested.
void list_order_waits(const Tradeoff& found, const Proposal& proposal, const Emit& emit);

}  // namespace batchsim::output
