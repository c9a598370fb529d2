#pragma once

#include <string>

#include "scenario/scenario.hpp"

namespace batchsim {

/// Reads a `.toml` scenario. Any other path gives a scenario whose orders are that table.
Scenario load_scenario(const std::string& path);

}  // namespace batchsim
