#pragma once

#include "offline/ruled_optimum.hpp"

namespace batchsim {

/// `ruled_optimum` for a capacity in orders, where a consignment may go in several vehicles.
Tally split_optimum(const Queue& queue, Prices prices, std::vector<Delivery>* schedule);

}  // namespace batchsim
