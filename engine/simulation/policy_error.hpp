#pragma once

#include <stdexcept>

namespace batchsim {

/// A policy broke the interface's contract.
class PolicyError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace batchsim
