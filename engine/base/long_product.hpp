// Comparing products exactly, even where they pass 128 bits.
#pragma once

#include "batchsim/model.hpp"

namespace batchsim {

/// Whether a * b < c * d, for factors of any size.
bool long_product_less(Wide a, Wide b, Wide c, Wide d);

/// Whether a * b < c * d. It is quick for factors of 64 bits.
inline bool product_less(Wide a, Wide b, Wide c, Wide d) {
  if ((a | b | c | d) >> 63 != 0) [[unlikely]]
    return long_product_less(a, b, c, d);
  const auto times = [](Wide x, Wide y) {
    return Wide{static_cast<std::int64_t>(x)} * static_cast<std::int64_t>(y);
  };
  return times(a, b) < times(c, d);
}

}  // namespace batchsim
