// The built-in policies. To add one, write its file and give it a line in registry.cpp.
#pragma once

#include <string>
#include <vector>

#include "batchsim/plugin.hpp"

namespace batchsim::policies {

std::vector<PolicyType> built_in();

/// The policies that run when the user names none.
std::vector<std::string> defaults(bool with_history);

}  // namespace batchsim::policies
