#include "registry.hpp"
#include "study/study.hpp"
#include "target.hpp"

namespace batchsim::fuzz {

void try_input(std::string_view text) {
  static const Catalog catalog(policies::built_in());
  static const Instance instance{
      {Lane({{Time(0)}, {Time(300'000'000), 5}, {Time(4'000'000'000)}})}};
  Scenario scenario;
  scenario.policies = {{std::string(text), "the input"}};
  scenario.lookahead = {{"0.3D", "the target"}};
  scenario.forecast_noise = {{"0.5", "the target"}};
  const Study study = plan_study(
      scenario, std::make_shared<const ScenarioRules>(Scale({10}, {1}, Unit::h)), catalog);
  require(run_cell(study, cells_of(study).back(), instance, {}).tally.deliveries > 0);
}

}  // namespace batchsim::fuzz
