// The report of `tradeoff`: what a reader with one minute needs comes first.
#include "base/text.hpp"
#include "output/curve_output.hpp"
#include "output/hold_output.hpp"
#include "output/proposal_output.hpp"
#include "output/server_output.hpp"
#include "output/tradeoff_output.hpp"
#include "report/axes.hpp"
#include "report/charts.hpp"
#include "report/report.hpp"

namespace batchsim::report {
namespace {

LineChart chart_of_the_holds(const Holds& holds) {
  const bool in_days = counts_by_the_day(*holds.rules);
  const Scale& scale = holds.rules->scale();
  LineChart chart{
      "The saving against the hold",
      in_days ? "days by which an order may leave later" : "time by which an order may leave later",
      "saved (%)"};
  chart.curves = {{"leave at the last chance", {{0, 0}}, Curve::Kind::series, 0},
                  {"leave on fixed days", {}, Curve::Kind::series, 1}};
  for (const Hold& hold : holds.all) {
    const double x = scale.in_units(hold.limit) / (in_days ? scale.in_units(scale.day()) : 1);
    const auto add = [&](Curve& curve, const Hold::Result& result) {
      const double share = result.total.outlay.saved_share();
      const ShareInterval band = result.interval.value_or(ShareInterval{share, share});
      curve.marks.push_back(
          {x, 100 * share,
           fmt::format("{}: {}", output::hold_in_words(holds, hold), percent(share)),
           100 * band.low, 100 * band.high});
      chart.y_low = std::min(chart.y_low, 100 * band.low);
    };
    add(chart.curves[0], hold.result);
    if (hold.timetable) add(chart.curves[1], hold.timetable->result);
  }
  if (chart.curves[1].marks.empty()) chart.curves.pop_back();
  chart.whole_x = in_days;
  return chart;
}

LineChart chart_of_the_curves(const Tradeoff& found, const Curves& curves) {
  std::vector<std::string> names{"actual"};
  for (const TradeoffPoint& point : curves.points) {
    if (point.policy != names.back() && point.policy != Curves::optimum_name)
      names.push_back(point.policy);
  }
  return tradeoff_chart(curves, found.rules->scale(), Colours(names));
}

LineChart chart_of_the_delays(const Tradeoff& found, const ServerSetting& setting) {
  const std::string word = output::wait_word(*found.rules);
  LineChart chart{"The " + word + " against the batches, for fixed queue delays", "batches",
                  fmt::format("{} ({})", word, unit_label(found.rules->scale()))};
  chart.curves = {{"p" + to_string(setting.percentile), {}, Curve::Kind::series, 0},
                  {"mean", {}, Curve::Kind::series, 1}};
  for (const ServerRun& run : setting.delays) {
    const auto batches = static_cast<double>(run.second.batches);
    chart.curves[0].marks.push_back({batches, run.second.high_wait, run.policy});
    chart.curves[1].marks.push_back({batches, run.second.mean_wait, run.policy});
  }
  return chart;
}

/// The table's caption leads, and the chart stands between the two.
void add_answer(Page& page, output::Table table, const Chart& chart) {
  page.finding(std::exchange(table.caption, ""));
  if (chart) page.chart(chart);
  if (!table.rows.empty()) page.table(table);
}

}  // namespace

Report tradeoff_report(const std::shared_ptr<const Tradeoff>& found,
                       const std::optional<output::SpeltCaveat>& caveat) {
  std::optional<LineChart> of_holds;
  std::optional<LineChart> of_curves;
  if (found->holds && !found->holds->all.empty()) of_holds = chart_of_the_holds(*found->holds);
  if (found->curves) of_curves = chart_of_the_curves(*found, *found->curves);
  if (found->server) of_curves = chart_of_the_delays(*found, *found->server);
  const auto drawing = [](const std::optional<LineChart>& chart) {
    return chart ? Chart([own = *chart](double width) { return own.draw(width); }) : Chart();
  };
  const Chart holds = drawing(of_holds);
  const Chart curves = drawing(of_curves);
  Chart proposal;
  if (found->proposal && found->proposal->verdict() != Proposal::Verdict::none)
    proposal = [own = *found->proposal](double width) { return proposal_chart(own, width); };
  const auto page = [=](const Provenance& provenance) {
    Page html(provenance.title, {});
    if (found->server) add_answer(html, output::server_table(*found, *found->server), curves);
    if (holds && found->holds) {
      const std::vector<output::Table> tables = output::hold_tables(*found, *found->holds);
      add_answer(html, tables[0], holds);
      html.table(tables[1]);
    }
    if (found->holds) html.heading("With no longer waits");
    if (found->proposal)
      add_answer(html, output::proposal_table(*found, *found->proposal), proposal);
    if (caveat) html.caveat(output::in_place_of_a_proposal(*caveat));
    if (!found->curves) return finish(html, provenance);
    if (found->holds) html.heading(output::hindsight_heading);
    for (const std::string& line : output::curve_answers(*found, *found->curves))
      found->holds ? html.paragraph(line) : html.finding(line);
    html.chart(curves);
    html.paragraph(output::implied_price(*found, *found->curves));
    html.heading("The runs");
    html.table(output::curve_table(*found, *found->curves));
    return finish(html, provenance);
  };
  Report report{curves ? curves : holds, page, proposal};
  if (const auto& main = of_curves ? of_curves : of_holds)
    report.figure = [chart = *main] { return chart; };
  return report;
}

}  // namespace batchsim::report
