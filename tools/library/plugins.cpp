#include "library/plugins.hpp"

#include <dlfcn.h>

#include <filesystem>

#include "base/error.hpp"
#include "base/text.hpp"

namespace batchsim::library {
namespace {

template <class Function>
Function* find_function(void* library, const char* name) {
  void* address = dlsym(library, name);
  if (address == nullptr) refuse("this is not a batchsim plugin: it does not use BATCHSIM_PLUGIN");
  return reinterpret_cast<Function*>(address);
}

}  // namespace

void load_plugin(const std::string& path, Catalog& catalog) {
  in_context("plugin " + quote(path), [&] {
    // A bare name would be looked up among the system's libraries. Every symbol is bound now, since
    // one that is missing later would end the process.
    void* library = dlopen((std::filesystem::current_path() / path).c_str(), RTLD_NOW | RTLD_LOCAL);
    if (library == nullptr) refuse("cannot load: {}", printable(dlerror()));
    const int version = find_function<int()>(library, "batchsim_interface_version")();
    if (version != interface_version) {
      refuse(
          "it was built for version {} of the plugin interface, and this batchsim has version {}; "
          "rebuild it against this batchsim's headers",
          version, interface_version);
    }
    std::vector<PolicyType> types;
    find_function<void(std::vector<PolicyType>&)>(library, "batchsim_policy_types")(types);
    for (PolicyType& type : types) catalog.add(std::move(type));
  });
}

}  // namespace batchsim::library
