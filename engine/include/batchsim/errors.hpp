// What the library throws. Bad input is a `std::invalid_argument`, a policy that fails is a
// `std::runtime_error`, and a file that cannot be written is a `std::system_error`.
#pragma once

#include <exception>

namespace batchsim {

/// Thrown when the caller has asked for the work to stop.
class __attribute__((visibility("default"))) Cancelled : public std::exception {
 public:
  const char* what() const noexcept override { return "cancelled"; }
};

}  // namespace batchsim
