#pragma once

#include <string>

#include "experiment/catalog.hpp"

namespace batchsim::library {

/// The members that interface 2 added lie in what was padding, so older code leaves them unset.
inline void forget_version_2(PolicyType& type) {
  type.knows_rules = false;
  type.foresight = Foresight::none;
}

/// Adds the policies of a shared library, which then stays loaded. Throws an InputError if it is
/// no plugin, or one for a later version of the interface.
void load_plugin(const std::string& path, Catalog& catalog);

}  // namespace batchsim::library
