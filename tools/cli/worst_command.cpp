#include "cli/commands.hpp"
#include "output/result_fields.hpp"
#include "output/result_tables.hpp"
#include "output/saved_scenario.hpp"

namespace batchsim::cli {

void worst(Invocation& call) {
  const Scenario scenario = call.load([](Scenario& defaults) {
    defaults.delivery_cost = Decimal{1};  // No ratio depends on it.
    defaults.replications = worst::default_replications;
  });
  const Study study = plan_study(scenario, scale_of(scenario), call.catalog(), std::nullopt);
  const Count budget =
      call.options().count("budget", worst::least_budget, 1'000'000'000'000, worst::default_budget);
  const std::vector<worst::Finding> findings = worst::search(study, budget, call.workers());
  if (!call.writes()) return;

  if (const auto path = call.options().get("save")) {
    call.open(*path).write(output::scenario_text(study, worst::highest(findings)));
  }
  call.write(report::worst_report(study, findings));
  const auto records = [&](const output::Emit& emit) {
    for (const auto& [instance, row] : findings) {
      output::Record record = output::result_record(study, row);
      record.push_back({"points", std::ssize(instance->lanes[0].points())});
      record.push_back({"ratio_is_lower_bound", true});
      emit(record);
    }
  };
  write_as(call.results(), call.format(), [&] { return output::worst_table(study, findings); },
           {"results", records});
}

}  // namespace batchsim::cli
