// run, compare and sweep: one study, shown in three ways.
#include "cli/commands.hpp"
#include "output/decision_log.hpp"
#include "output/result_fields.hpp"
#include "output/result_tables.hpp"

namespace batchsim::cli {
namespace {

enum class Layout { costs, ranking, sweep };

void study_command(Invocation& call, Layout layout) {
  const Scenario scenario = call.load(layout == Layout::sweep ? default_to_sweep : nullptr);
  const Orders orders = call.read_orders(scenario);
  Study study = plan_study(scenario, orders.scale(), call.catalog(), orders.homogeneous());
  study.by_lane = call.options().has("by-lane");
  if (layout == Layout::costs && (orders.random() || !scenario.replications))
    study.replications = 1;

  const InstanceSource source = source_of(orders);
  std::vector<Row> rows = summarize(study, Runs(study, source, call.workers()));
  if (!call.writes()) return;

  if (const auto path = call.options().get("log")) {
    output::RecordStream log(call.open(*path), call.encoding_for(*path));
    output::write_decision_log(log, study, *orders.instance(0));
  }
  call.write(report::study_report(study, rows, source, call.workers().jobs));

  if (layout == Layout::ranking) sort_by_rank(study, rows);
  const auto table = [&] {
    if (layout == Layout::sweep) return output::sweep_table(study, rows);
    return layout == Layout::ranking ? output::ranking_table(study, rows)
                                     : output::cost_table(study, rows);
  };
  const auto records = [&](const output::Emit& emit) {
    for (const Row& row : rows) emit(output::result_record(study, row));
  };
  output::Sink& sink = call.results();
  write_as(sink, call.format(), table, {"results", records});
  if (layout == Layout::sweep && call.format() == output::Format::table) {
    sink.write("\n");
    write_table(sink, output::sweep_cost_table(study, rows));
  }
}

}  // namespace

void run(Invocation& call) { study_command(call, Layout::costs); }
void compare(Invocation& call) { study_command(call, Layout::ranking); }
void sweep(Invocation& call) { study_command(call, Layout::sweep); }

}  // namespace batchsim::cli
