#include "batchsim/batchsim.hpp"

#include "experiment/results.hpp"
#include "scenario/scenario_file.hpp"
#include "scenario/settings.hpp"
#include "registry.hpp"

namespace batchsim {
namespace {

std::string with_remedy(const std::string& text, const Remedy& remedy) {
  if (remedy.key.empty()) return text;
  return fmt::format("{}; set {} to {}", text, remedy.key,
                     remedy.value.empty() ? "true" : remedy.value);
}

Results run_request(const Request& request, bool sweeps) {
  if (request.jobs < 0) refuse("jobs is negative");
  Scenario scenario = request.file.empty() ? Scenario() : load_scenario(request.file);
  if (request.file.empty()) scenario.path = "the request";
  if (scenario.policies.empty())
    scenario.policies = entries_of(policies::defaults(), "the default policies");
  if (sweeps) default_to_sweep(scenario);
  for (const auto& [key, values] : request.settings)
    apply_setting(scenario, key, entries_of(values, key), key);
  Catalog catalog(policies::built_in());
  for (const PolicyType& type : request.policy_types) catalog.add(type);

  const Orders orders(scenario);
  const Study study = plan_study(scenario, orders.scale(), catalog, orders.homogeneous());
  Results results;
  for (const Row& row : summarize(study, Runs(study, source_of(orders), {request.jobs}))) {
    results.rows.push_back({row.cell.policy->label, study.scale.in_units(row.cell.lookahead),
                            row.cost, row.optimum, row.ratio, row.deliveries, row.delay,
                            row.ratio_max, row.ratio_ci_low, row.ratio_ci_high, row.uncertified,
                            row.exact});
  }
  for (const Note& note : orders.notes())
    results.notes.push_back(with_remedy(note.text, note.remedy));
  return results;
}

Results answer(const Request& request, bool sweeps) {
  try {
    return run_request(request, sweeps);
  } catch (const InputError& error) {
    throw std::invalid_argument(with_remedy(error.what(), error.remedy()));
  }
}

}  // namespace

Results compare(const Request& request) { return answer(request, false); }
Results sweep(const Request& request) { return answer(request, true); }

}  // namespace batchsim
