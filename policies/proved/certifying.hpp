// What the policies that certify a ratio have in common.
#pragma once

#include "planning/tail_chooser.hpp"
#include "study/policy_kind.hpp"
#include "wrappers/cutoff_account.hpp"
#include "wrappers/guard.hpp"
#include "wrappers/phase_account.hpp"

namespace batchsim::policies {

using GuardedHorizon = Guard<PlainHorizon, PhaseAccount>;

template <class Certifier>
std::unique_ptr<Policy> make_with_ratio(const Setup& setup, Ratio ratio) {
  return std::make_unique<Certifier>(setup, ratio);
}

/// Completes the type of a policy of the class `Plain`, whose proof fails under dispatch rules.
/// There each of them is `horizon`, guarded by `cutoff`.
template <class Plain, auto make_plain, auto plain_ratio>
PolicyKind proved_without_rules(PolicyType type) {
  type.make = [](const Setup& setup) -> std::unique_ptr<Policy> {
    if (!setup.rules.any()) return make_plain(setup);
    if (setup.get<double>("ratio").value_or(2) != 2)
      throw std::invalid_argument(
          "under dispatch rules only the ratio 2 can be kept; leave out ratio");
    return make<Guard<RuledHorizon, CutoffAccount>>(setup);
  };
  type.guarantee += "; under rules as cutoff";
  type.ratio = [](const Setup& setup) { return setup.rules.any() ? 2 : plain_ratio(setup); };
  type.ratio_allows = rules_of_cutoff;
  PolicyKind kind = planner<Plain>(std::move(type));
  kind.changes_under = dispatch_rules;
  kind.becomes =
      "the proof for the plain model does not hold, so the rule is horizon, guarded by cutoff";
  return kind;
}

template <Ratio (*target)(const Setup&), auto make_for>
struct Aiming {
  static std::unique_ptr<Policy> make(const Setup& setup) { return make_for(setup, target(setup)); }
  static double ratio(const Setup& setup) { return target(setup).value(); }
};

/// The same for a `Certifier` with the ratio `target`.
template <class Certifier, Ratio (*target)(const Setup&),
          auto make_for = make_with_ratio<Certifier>>
PolicyKind certifying(PolicyType type) {
  using Aim = Aiming<target, make_for>;
  return proved_without_rules<Certifier, Aim::make, Aim::ratio>(std::move(type));
}

}  // namespace batchsim::policies
