#pragma once

#include "scenario/scenario.hpp"

namespace batchsim {

/// Throws an InputError unless the scenario has one source of orders, with every key that this
/// source needs and none that it would ignore.
void check_order_keys(const Scenario& scenario);

}  // namespace batchsim
