// Policies by name: from "quantity:q=2..4" to something that can be run.
#pragma once

#include <deque>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "model/scale.hpp"
#include "study/policy_kind.hpp"

namespace batchsim {

/// A policy type with its arguments. The catalog must outlive it.
struct PolicySpec {
  std::string label;  ///< As typed, with each range replaced by one of its values.
  const PolicyKind* type = nullptr;
  Arguments arguments;
  bool certifies = false;  ///< It is known once a study has been planned.

  bool is_randomized() const {
    return type->randomized && (type->drawn == nullptr || !arguments.contains(type->drawn));
  }
  Memory memory() const {
    const bool forgets = type->forgets_with != nullptr && arguments.contains(type->forgets_with);
    return forgets ? Memory::none : type->memory;
  }
};

class Catalog {
 public:
  explicit Catalog(const std::vector<PolicyKind>& types);

  /// Throws an InputError if the name has been added before, or is not one that users could type.
  /// It replaces one of the first `types`, so that a later built-in policy breaks nobody's own.
  void add(PolicyKind type);
  const std::deque<PolicyKind>& types() const { return types_; }

  bool is_built_in(const PolicyKind& type) const;

  /// Reads `name:key=value,...`. A value `a..b` or `a..b:step` gives one spec for each step, with
  /// both ends included.
  std::vector<PolicySpec> parse(std::string_view text, const Scale& scale) const;

 private:
  void list(PolicyKind type);

  std::deque<PolicyKind> types_;
  std::ptrdiff_t built_in_ = 0;
};

/// The value itself or, for `a..b` or `a..b:step`, each step.
std::vector<std::string> expand_range(std::string_view value);

}  // namespace batchsim
