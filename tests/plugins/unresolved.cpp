// A plugin that calls a function which nothing defines.
#include <batchsim/plugin.hpp>

using namespace batchsim;

bool defined_nowhere();

struct Unlinked final : Policy {
  explicit Unlinked(const Setup& /*setup*/) {}
  Decision decide(const View& /*view*/) override {
    return defined_nowhere() ? Decision::deliver("") : Decision::wait("");
  }
};

BATCHSIM_PLUGIN({.name = "unlinked", .rule = "", .make = make<Unlinked>})
