// The proposal of `tradeoff`, as fields and in words.
#pragma once

#include "output/table.hpp"
#include "proposal/tradeoff.hpp"

namespace batchsim::output {

/// The lanes that change come first, and then those with the most orders in the test.
std::vector<Proposal::ForLane> largest_first(const Proposal& proposal);
/// A lane's wait, as the proposal's table and chart show it.
std::string wait_figure(double wait);

Record proposal_record(const Tradeoff& found, const Proposal& proposal);
/// The verdict and the saving, with each lane's figures if any lane changes, and the assumptions.
Table proposal_table(const Tradeoff& found, const Proposal& proposal);
/// What to do on a lane, in a dispatcher's words.
std::string what_to_do(const Proposal::ForLane& lane, const Scale& scale);

}  // namespace batchsim::output
