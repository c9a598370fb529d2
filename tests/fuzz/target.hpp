// What the libFuzzer targets share.
#pragma once

#include <cstdlib>
#include <string_view>

namespace batchsim::fuzz {

/// Each target defines this. It may throw an InputError, and nothing else.
void try_input(std::string_view text);

inline void require(bool holds) {
  if (!holds) std::abort();
}

}  // namespace batchsim::fuzz
