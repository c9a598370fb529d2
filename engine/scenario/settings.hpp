// The scenario keys. Files and other front ends set them through this one table.
#pragma once

#include <string_view>

#include "scenario/scenario.hpp"

namespace batchsim {

/// Replaces the key's value, or throws an InputError that names `place`. The keys of the table
/// [orders] start with "orders.".
void apply_setting(Scenario& scenario, std::string_view key, const Entries& values,
                   const std::string& place);

}  // namespace batchsim
