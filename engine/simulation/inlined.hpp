#pragma once

#include <memory>

#include "batchsim/plugin.hpp"
#include "simulation/kernel.hpp"

namespace batchsim {

/// As `make`, for a final class that certifies nothing. Runs that nobody watches then make no call
/// for a decision, and keep the view in registers. `sight` is the one that its type declares.
template <class Rule, Sight sight = Sight::none>
std::unique_ptr<Policy> make_inlined(const Setup& setup) {
  class Inlined final : public InlinedPolicy {
   public:
    explicit Inlined(const Setup& given) : rule_(given) {}

    Decision decide(const View& view) override { return rule_.decide(view); }
    Outcome run(const Lane& lane, const Outlook& outlook) override {
      constexpr bool looks = sight != Sight::none;
      if (needs_dock(lane))
        return run_kernel<Features{.ruled = true, .window = looks, .machine = false}>(lane, rule_,
                                                                                      outlook);
      return outlook.lookahead > Time{}
                 ? run_kernel<Features{.window = looks, .machine = false}>(lane, rule_, outlook)
                 : run_kernel<Features{.window = false, .machine = false}>(lane, rule_, outlook);
    }

   private:
    Rule rule_;
  };
  return std::make_unique<Inlined>(setup);
}

}  // namespace batchsim
