#pragma once

#include <memory>

#include "batchsim/plugin.hpp"
#include "simulation/kernel.hpp"

namespace batchsim {

/// As `make`, for a final class that certifies nothing. Runs that nobody watches then make no call
/// for a decision, and keep the view in registers.
template <class Rule>
std::unique_ptr<Policy> make_inlined(const Setup& setup) {
  class Inlined final : public InlinedPolicy {
   public:
    explicit Inlined(const Setup& given) : rule_(given) {}

    Decision decide(const View& view) override { return rule_.decide(view); }
    Outcome run(const Lane& lane, const Outlook& outlook) override {
      return needs_dock(lane) ? run_kernel<true, false>(lane, rule_, outlook)
                              : run_kernel<false, false>(lane, rule_, outlook);
    }

   private:
    Rule rule_;
  };
  return std::make_unique<Inlined>(setup);
}

}  // namespace batchsim
