#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>

#include "base/error.hpp"
#include "target.hpp"

std::string batchsim::fuzz::file_with(std::string_view bytes) {
  static const int file = memfd_create("input", 0);
  require(ftruncate(file, 0) == 0 &&
          pwrite(file, bytes.data(), bytes.size(), 0) == std::ssize(bytes));
  return "/proc/self/fd/" + std::to_string(file);
}

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer calls it by this name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    batchsim::fuzz::try_input({reinterpret_cast<const char*>(data), size});
  } catch (const batchsim::InputError&) {
    // A refusal is a correct answer.
  }
  return 0;
}
