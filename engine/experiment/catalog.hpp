// Policies by name: from "quantity:q=2..4" to something that can be run.
#pragma once

#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "batchsim/plugin.hpp"
#include "model/scale.hpp"

namespace batchsim {

/// A policy type with its arguments. The catalog must outlive it.
struct PolicySpec {
  std::string label;  ///< As typed, with each range replaced by one of its values.
  const PolicyType* type = nullptr;
  Arguments arguments;
};

class Catalog {
 public:
  explicit Catalog(const std::vector<PolicyType>& types);

  /// Throws an InputError if the name is taken, or is not one that users could type.
  void add(const PolicyType& type);
  const std::deque<PolicyType>& types() const { return types_; }

  /// Reads `name:key=value,...`. A value `a..b` or `a..b:step` gives one spec for each step, with
  /// both ends included.
  std::vector<PolicySpec> parse(std::string_view text, const Scale& scale) const;

 private:
  std::deque<PolicyType> types_;
};

}  // namespace batchsim
