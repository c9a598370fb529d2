// Costs of delay other than the sum of the waits. docs/reference/delay-shapes.md has the model.
#pragma once

#include <memory>
#include <string_view>

#include "batchsim/rules.hpp"

namespace batchsim {

/// Reads `linear`, which gives null, `power=P` or `longest`. Throws an InputError for other text.
std::shared_ptr<const DelayShape> read_delay_shape(std::string_view text, double ticks_per_unit);

/// The wait for which one order pays `delay` in that shape. Both are in the unit of time.
double wait_that_costs(double delay, std::string_view shape);

}  // namespace batchsim
