// The optimal schedule for homogeneous releases (Vakhania and Mamporia, section 4).
#include "offline/homogeneous.hpp"

#include "types.hpp"

namespace batchsim::policies {
namespace {

class CanonicalPolicy final : public Policy {
 public:
  explicit CanonicalPolicy(const Setup& setup)
      : schedule_(canonical_optimum(setup.horizon.value(), setup.break_even)) {}

  Decision decide(const View& view) override {
    if (std::ssize(view.pending()) < schedule_.batch_points(batch_)) {
      return Decision::wait("the canonical batch is not complete");
    }
    ++batch_;
    return Decision::deliver("the canonical batch is complete");
  }

 private:
  Canonical schedule_;
  Count batch_ = 0;
};

}  // namespace

PolicyType canonical() {
  return {.name = "canonical",
          .rule = "a batch of the optimal canonical schedule is complete",
          .make = make<CanonicalPolicy>,
          .sight = Sight::none,
          .guarantee = "1, proved on paper; for homogeneous releases only",
          .ratio = [](const Setup&) { return 1.0; },
          .knows_horizon = true,
          .refuses = dispatch_rules | Feature::handling | Feature::loads | own_prices | bills |
                     Feature::two_stages | Feature::history | Feature::fleet};
}

}  // namespace batchsim::policies
