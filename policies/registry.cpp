#include "registry.hpp"

#include "base/text.hpp"
#include "types.hpp"

namespace batchsim::policies {

BuiltInPolicies built_in() {
  BuiltInPolicies all{{}, names()};
  for (const auto type :
       {alg0,       alg1,     alg2,       immediate, quantity, timeout, periodic,  balance,
        randomized, ab,       certified,  horizon,   guarded,  assured, canonical, cutoff,
        adaptive,   follow,   pdla,       im,        actual,   reserve, tail,      pace,
        by_hand,    canorder, primaldual, planned,   relay,    lottery})
    all.types.push_back(type());
  // Any other policy weighs the sum of the waits against D.
  for (PolicyType& type : all.types) {
    if (is_one_of(type.name, "immediate quantity timeout periodic")) continue;
    type.refuses.add(Feature::delay_shape, !is_one_of(type.name, "balance horizon"));
    type.refuses.add(Feature::free_deliveries, !is_one_of(type.name, "adaptive planned by-hand"));
  }
  return all;
}

PolicyNames names() {
  return {.history = "actual",
          .best_hand_rule = "by-hand",
          .from_lanes_file = "planned",
          .at_once = "immediate",
          .timeout =
              [](const std::string& wait, std::optional<Count> orders) {
                return "timeout:wait=" + wait + (orders ? ",q=" + std::to_string(*orders) : "");
              },
          .known_as = {{"greedy", "balance"},
                       {"dooly", "balance"},
                       {"karlin", "randomized"},
                       {"linger", "timeout"}}};
}

std::span<const Listing> listings() {
  static constexpr std::array<Listing, 11> groups{{
      {"START WITH THESE", "adaptive relay balance alg2", true},
      {"SIMPLE RULES", "timeout quantity periodic immediate", true},
      {"YOUR OWN", "", true},
      {"WITH THE BEST PROVED RATIOS THAT WE KNOW OF, BESIDE relay", "assured lottery cutoff"},
      {"OTHERS WITH A BOUND ON THE WORST CASE", "guarded certified reserve ab randomized"},
      {"PLANNERS WITH NO GUARANTEE", "horizon tail pace"},
      {"FOR SHARED TRIPS", "canorder primaldual"},
      {"WITH A FORECAST", "follow pdla im"},
      {"FOR A DOCK'S OWN PLAN", "planned"},
      {"IN HINDSIGHT", "actual by-hand"},
      {"MORE FROM THE PAPER OF VAKHANIA AND MAMPORIA", "alg0 alg1 canonical"},
  }};
  return groups;
}

std::vector<std::string> defaults(const Scenario& scenario) {
  std::vector<std::string> names{"alg2", "balance", "relay", "adaptive"};
  if (scenario.rules.fleet) names = {"immediate", "balance", "adaptive"};
  if (scenario.has_free_deliveries()) names = {"immediate", "adaptive"};
  if (scenario.rules.delay_shape) names = {"balance", "horizon"};
  if (scenario.trip_cost) names = {"balance", "canorder", "primaldual", "adaptive"};
  if (scenario.has_history()) names.insert(names.begin(), "actual");
  return names;
}

}  // namespace batchsim::policies
