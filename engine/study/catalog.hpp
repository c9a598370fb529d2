// Policies by name: from "quantity:q=2..4" to something that can be run.
#pragma once

#include <deque>
#include <functional>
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
  bool certifies = false;  ///< Known once a study has been planned.

  bool is_randomized() const { return type->randomized && !is_given(&Parameter::replaces_chance); }
  Memory memory() const {
    return is_given(&Parameter::replaces_memory) ? Memory::none : type->memory;
  }
  bool replays_history() const { return type->stands_for == StandsFor::history; }
  /// Whether it has an argument for a parameter with that mark.
  bool is_given(bool Parameter::*mark) const;
};

/// How users write the policies that a study or a proposal brings in by itself.
struct PolicyNames {
  std::string history;          ///< What was really shipped.
  std::string best_hand_rule;   ///< Each lane's best rule to follow by hand.
  std::string from_lanes_file;  ///< Each lane's own policy.
  std::string at_once;
  /// Ships once an order has waited for `wait`, or once so many `orders` are pending.
  std::string (*timeout)(const std::string& wait, std::optional<Count> orders) = nullptr;
  /// Names from the literature, each with the policy to suggest for it.
  std::map<std::string, std::string> known_as = {};
};

struct BuiltInPolicies {
  std::vector<PolicyType> types;
  PolicyNames names;
};

class Catalog {
 public:
  explicit Catalog(BuiltInPolicies built_in);

  /// Throws an InputError if the name has been added before, or is not one that users could type.
  /// It replaces a built-in policy of that name, so that a new built-in one breaks nobody's own.
  void add(PolicyType type);
  const std::deque<PolicyType>& types() const { return types_; }
  const PolicyNames& names() const { return names_; }
  bool is_built_in(const PolicyType& type) const;

  /// Reads `name:key=value,...`. A value `a..b` or `a..b:step` gives one spec for each step, with
  /// both ends included.
  std::vector<PolicySpec> parse(std::string_view text, const Scale& scale) const;

 private:
  std::deque<PolicyType> types_;
  PolicyNames names_;
  std::ptrdiff_t built_in_ = 0;
};

/// The value itself or, for `a..b` or `a..b:step`, each step.
std::vector<std::string> expand_range(std::string_view value);

}  // namespace batchsim
