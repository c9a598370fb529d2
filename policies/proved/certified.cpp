// `certified` and `ab`: the same phases, for two ratios.
#include "proved/phases.hpp"
#include "simulation/lane_loop.hpp"
#include "types.hpp"
#include "wrappers/restarting.hpp"

namespace batchsim::policies {
namespace {

template <Ratio (*target)(const Setup&)>
std::unique_ptr<Policy> make_phases(const Setup& setup) {
  return std::make_unique<InlinedPlanner<Phases>>(setup, target(setup));
}

}  // namespace

PolicyType certified() {
  return {.name = "certified",
          .rule = "by a plan that costs at most R times a lower bound, phase by phase",
          .make = make_restarting<make_phases<Ratio::of_certified>>,
          .parameters = {Ratio::parameter()},
          .guarantee =
              "(2D+T)/(D+T): certified on each run; checked by Coq from T = 2D, conjectured below",
          .ratio = [](const Setup& setup) { return Ratio::of_certified(setup).value(); },
          .memory = Memory::recent};
}

PolicyType ab() {
  return {.name = "ab",
          .rule = "as certified, with Averbakh and Baysan's ratio as R; not their algorithm",
          .make = make_restarting<make_phases<Ratio::of_averbakh_baysan>>,
          .guarantee =
              "(2D+T/2)/(D+T/2), and (T+D)/T from T = 2D; proved, and checked by Coq from T = 2D",
          .ratio = [](const Setup& setup) { return Ratio::of_averbakh_baysan(setup).value(); },
          .memory = Memory::recent};
}

}  // namespace batchsim::policies
