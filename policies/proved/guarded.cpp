// `guarded` and `assured`: `horizon`, under the best guard that applies.
#include "planning/tail_chooser.hpp"
#include "simulation/lane_loop.hpp"
#include "types.hpp"
#include "wrappers/cutoff_account.hpp"
#include "wrappers/phase_account.hpp"
#include "wrappers/remote_rules.hpp"

namespace batchsim::policies {
namespace {

/// The proof of the phases fails under dispatch rules, so there the guard is that of `cutoff`.
template <Ratio (*target)(const Setup&)>
std::unique_ptr<Policy> make_guarded(const Setup& setup) {
  if (!setup.rules.any())
    return std::make_unique<InlinedPlanner<Guard<PlainHorizon, PhaseAccount>>>(setup,
                                                                               target(setup));
  if (setup.get<double>("ratio").value_or(2) != 2)
    throw std::invalid_argument(
        "under dispatch rules only the ratio 2 can be kept; leave out ratio");
  return make<Guard<RuledHorizon, CutoffAccount>>(setup);
}

template <Ratio (*target)(const Setup&)>
double guarded_ratio(const Setup& setup) {
  return setup.rules.any() ? 2 : target(setup).value();
}

}  // namespace

PolicyType guarded() {
  return {.name = "guarded",
          .rule = "as horizon while the run's ratio can afford it, otherwise as certified",
          .make = make_plain_until_bound<make_guarded<Ratio::of_certified>>,
          .parameters = {Ratio::parameter()},
          .guarantee =
              "(2D+T)/(D+T): certified on each run; proved from T = 2D, conjectured below; under "
              "rules 2, proved on paper",
          .ratio = guarded_ratio<Ratio::of_certified>,
          .ratio_allows = rules_of_cutoff,
          .memory = Memory::recent};
}

PolicyType assured() {
  return {.name = "assured",
          .rule = "as guarded, with the lowest R that is proved for every input",
          .make = make_plain_until_bound<make_guarded<Ratio::proved>>,
          .guarantee =
              "1 + 5D/(5D+3T), and 1 + 2D/(3T) from T = 4D/3; proved, and Coq checks the guard's "
              "steps from T = 4D/3; under rules 2, proved on paper",
          .ratio = guarded_ratio<Ratio::proved>,
          .ratio_allows = rules_of_cutoff,
          .memory = Memory::recent};
}

}  // namespace batchsim::policies
