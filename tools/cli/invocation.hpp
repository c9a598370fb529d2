#pragma once

#include "batchsim/library.hpp"
#include "cli/options.hpp"

namespace batchsim::cli {

/// Makes a query of the options, and writes the answer where they say. `words` are the command and
/// its arguments. Of several processes, only the first writes anything.
void invoke(Command command, const std::vector<std::string>& words, const Options& options,
            const Cluster& cluster);

}  // namespace batchsim::cli
