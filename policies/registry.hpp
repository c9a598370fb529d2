// The built-in policies. To add one, write its file and name it in registry.cpp.
#pragma once

#include "scenario/scenario.hpp"
#include "study/catalog.hpp"

namespace batchsim::policies {

BuiltInPolicies built_in();
PolicyNames names();

/// A group of policies in the list that `batchsim policies` prints.
struct Listing {
  std::string_view heading;
  std::string_view names;  ///< With spaces between. The group without any is for the user's own.
  bool is_usual = false;   ///< Shown without `--all`.
};
std::span<const Listing> listings();

/// The policies that run when the user names none.
std::vector<std::string> defaults(const Scenario& scenario);

}  // namespace batchsim::policies
