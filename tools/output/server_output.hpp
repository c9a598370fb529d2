// What `tradeoff` says of a server.
#pragma once

#include "output/table.hpp"
#include "proposal/tradeoff.hpp"

namespace batchsim::output {

/// "latency" if waits end when a batch is done, and otherwise "wait".
std::string wait_word(const ScenarioRules& rules);

/// A run's figures are those of the second half of the requests.
Record server_run_record(const ServerSetting& setting, const ServerRun& run);
Record server_record(const ServerSetting& setting);

/// The answer in words, as the caption of a table of fixed delays.
Table server_table(const Tradeoff& found, const ServerSetting& setting);

}  // namespace batchsim::output
