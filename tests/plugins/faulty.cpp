#include <batchsim/plugin.hpp>
#include <stdexcept>

using namespace batchsim;

struct Late final : Policy {
  explicit Late(const Setup& /*setup*/) {}
  Decision decide(const View& view) override {
    return Decision::wait_until(view.now - Time(1), "");
  }
};

/// Fails only with lookahead, so that only the last MPI rank of a sweep meets the fault.
struct Fragile final : Policy {
  explicit Fragile(const Setup& setup) : breaks(setup.lookahead > Time{}) {}
  Decision decide(const View& /*view*/) override {
    if (breaks) throw std::runtime_error("it broke");
    return Decision::deliver("");
  }
  bool breaks;
};

BATCHSIM_PLUGIN({.name = "late", .rule = "never", .make = make<Late>},
                {.name = "fragile", .rule = "at once", .make = make<Fragile>})
