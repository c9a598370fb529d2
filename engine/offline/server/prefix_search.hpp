// The cheapest batches for one queue and its servers. docs/theory/optimum.md has the method.
#pragma once

#include <optional>

#include "offline/fleet/priced_queue.hpp"

namespace batchsim::server {

/// The places in a queue at which its batches end.
using Cuts = std::vector<std::uint32_t>;

struct Searched {
  Cost bound;  ///< No schedule costs less.
  Cuts cuts;
  bool is_exact = false;  ///< The search had room enough, so `cuts` costs just the bound.
};

/// Takes about so many `steps`. It gives nothing if they are too few even for a bound.
std::optional<Searched> search_prefixes(const fleet::PricedQueue& queue, std::size_t servers,
                                        Count steps);

}  // namespace batchsim::server
