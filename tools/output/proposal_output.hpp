// The proposal of `tradeoff`, as fields and in words.
#pragma once

#include "output/table.hpp"
#include "proposal/tradeoff.hpp"

namespace batchsim::output {

/// By their orders in the test.
std::vector<Proposal::ForLane> largest_first(const Proposal& proposal);
/// A lane's wait, as the proposal's table and chart show it.
std::string wait_figure(double wait);

/// Each of these needs a trade-off that has a proposal.
Record proposal_record(const Tradeoff& found);
/// The saving with its interval, or why none is shown.
std::string proposal_sentence(const Tradeoff& found);
/// Today against the proposal, for each lane. The busiest comes first.
Table proposal_table(const Tradeoff& found);
std::vector<std::string> proposal_assumptions(const Tradeoff& found);

}  // namespace batchsim::output
