#include "planning/phases.hpp"

namespace batchsim::policies {

PolicyType certified() {
  return {.name = "certified",
          .rule = "by a plan that costs at most R times a lower bound, phase by phase",
          .make = [](const Setup& setup) -> std::unique_ptr<Policy> {
            return std::make_unique<Phases>(setup, Ratio::of_certified(setup));
          },
          .parameters = {Ratio::parameter()},
          .guarantee = "(2D+T)/(D+T): certified on each run, conjectured for all",
          .ratio = [](const Setup& setup) { return Ratio::of_certified(setup).value(); }};
}

}  // namespace batchsim::policies
