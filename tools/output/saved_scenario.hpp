#pragma once

#include <string>

#include "output/record.hpp"
#include "proposal/tradeoff.hpp"
#include "study/worst/search.hpp"

namespace batchsim::output {

Texts texts_in(const Entries& values);
/// A line of TOML, with the key's own name.
std::string toml_entry(std::string_view key, const Entries& values);
/// The text for each key, in the table that the key belongs to.
std::string toml_tables(const std::map<std::string, std::string>& lines);
/// The keys as they were written, with paths that hold from `folder`; or, without one, from any.
std::map<std::string, Entries> keys_from(const Scenario& scenario,
                                         const std::optional<std::string>& folder);
/// All its settings, for another run to give the same figures.
std::string scenario_as_run(const Scenario& scenario);

/// A scenario that `run` replays to the finding's ratio.
std::string scenario_text(const Scenario& scenario, const Study& study,
                          const worst::Finding& finding);

/// `scenario`, with each lane set to follow the proposal.
std::string plan_text(const Scenario& scenario, const Tradeoff& found, const Proposal& proposal);
/// A scenario that follows the first of the holds.
std::string plan_text(const Scenario& scenario, const Tradeoff& found, const Holds& holds);

}  // namespace batchsim::output
