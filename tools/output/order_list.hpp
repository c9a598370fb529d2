#pragma once

#include "model/instance.hpp"
#include "output/format.hpp"

namespace batchsim::output {

/// The orders, with the columns that read back to the same instance. A time is a release, so it
/// includes any handling time.
void list_orders(const Instance& instance, const Scale& scale, const Emit& emit);

}  // namespace batchsim::output
