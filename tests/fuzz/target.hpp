// What the libFuzzer targets share.
#pragma once

#include <cstdlib>
#include <string>
#include <string_view>

namespace batchsim::fuzz {

/// Each target defines this. It may throw an InputError, and nothing else.
void try_input(std::string_view text);

inline void require(bool holds) {
  if (!holds) std::abort();
}

/// The path of a file in memory that holds the bytes, until the next call.
std::string file_with(std::string_view bytes);

}  // namespace batchsim::fuzz
