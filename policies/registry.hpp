// The built-in policies. To add one, write its file and give it a line in registry.cpp.
#pragma once

#include <string>
#include <vector>

#include "study/policy_kind.hpp"

namespace batchsim::policies {

std::vector<PolicyKind> built_in();

/// The one that rules to follow by hand are made of.
PolicyKind timeout();

/// The plain rule that `adaptive` can fall back on, on a route.
PolicyKind canorder();

/// The policies that run when the user names none.
std::vector<std::string> defaults(bool with_history, bool with_trips, bool with_a_fleet);

}  // namespace batchsim::policies
