// The whole output of `tradeoff`.
#pragma once

#include "output/caveat_output.hpp"
#include "output/table.hpp"
#include "proposal/tradeoff.hpp"

namespace batchsim::output {

inline constexpr const char* hindsight_heading =
    "What hindsight allows, on all the weeks, if orders were ready and lanes may lose";

Record tradeoff_summary(const Tradeoff& found, const std::optional<SpeltCaveat>& caveat);
/// Why there is no proposal.
std::string in_place_of_a_proposal(const SpeltCaveat& caveat);
/// The holds, then the proposal or why there is none, and then any curves.
std::vector<Table> tradeoff_tables(const Tradeoff& found, const std::optional<SpeltCaveat>& caveat);

}  // namespace batchsim::output
