#include "cli/commands.hpp"
#include "model/text.hpp"

namespace batchsim::cli {

void frontier(Invocation& call) {
  const Scenario scenario = call.load();
  const Orders orders = call.read_orders(scenario);
  const Study study = plan_study(scenario, orders.scale(), call.catalog(), orders.homogeneous());
  const std::shared_ptr<const Instance> instance = orders.instance(0);
  const Count size = call.options().count("points", 2, limits::result_rows, 100);
  const output::FrontierSample sample = output::sample_frontier(*instance, orders.scale(), size);
  call.write(report::frontier_report(study, sample, instance, call.workers().jobs));

  const auto table = [&] {
    output::Table shown = frontier_table(sample);
    shown.caption += "\n" + frontier_finding(sample);
    return shown;
  };
  const auto records = [&](const output::Emit& emit) {
    for (const FrontierPoint& point : sample.points) emit(frontier_record(sample, point));
  };
  output::Record head{
      {"orders", sample.orders}, {"sampled", !sample.complete()}, {"possible", sample.possible}};
  if (sample.sequencing)
    head.push_back({"sequencing", std::string(name_of(*sample.sequencing, sequencing_names))});
  if (call.format() == output::Format::csv) {
    for (const std::string& caveat : frontier_caveats(sample)) call.tell(caveat);
  }
  write_as(call.results(), call.format(), table, {"results", records}, head);
}

}  // namespace batchsim::cli
