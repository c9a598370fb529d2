#include <cstdint>

#include "model/error.hpp"
#include "target.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer calls it by this name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    batchsim::fuzz::try_input({reinterpret_cast<const char*>(data), size});
  } catch (const batchsim::InputError&) {
    // A refusal is a correct answer.
  }
  return 0;
}
