// What a policy makes of each feature.
#pragma once

#include "study/study.hpp"

namespace batchsim {

struct Support {
  enum class Kind { works, ignores, changes, refuses };
  Kind kind = Kind::works;
  std::string_view how = {};  ///< What it does in place of its own rule, if that needs saying.
  friend bool operator==(const Support&, const Support&) = default;
};

/// From what its type declares. The simulator keeps the rules, whatever a policy makes of them.
Support support_of(const PolicyKind& type, Feature feature);

/// Throws an InputError if the policy refuses one of the features or the use, or lacks one that it
/// needs.
void check_support(const PolicySpec& policy, Use use, Features features);

/// Policies that make the same of some features, other than work with them.
struct Caveat {
  Support support;
  std::vector<std::string> features = {};
  std::vector<std::string> policies = {};
};
std::vector<Caveat> caveats_on(std::span<const PolicyKind* const> types, Features features);

/// On the study's policies that become another; and with `named`, on those that ignore a feature.
std::vector<Note> notes_on_policies(const Study& study, bool named);

}  // namespace batchsim
