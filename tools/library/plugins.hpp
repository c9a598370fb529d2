#pragma once

#include <string>

#include "study/catalog.hpp"

namespace batchsim::library {

/// Adds the policies of a shared library, which then stays loaded. Throws an InputError if it is
/// no plugin, or one for another version of the interface.
void load_plugin(const std::string& path, Catalog& catalog);

}  // namespace batchsim::library
