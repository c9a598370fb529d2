#include "report/report.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "model/text.hpp"
#include "output/result_tables.hpp"
#include "report/charts.hpp"
#include "report/finding.hpp"
#include "report/svg.hpp"
#include "report/timeline.hpp"

namespace batchsim::report {
namespace {

using namespace output;
using Rows = std::span<const Row>;

constexpr std::string_view ratio_title = "cost / optimum";
constexpr std::string_view worst_title = "worst ratio found (a lower bound)";

Rows totals_of(const Study& study, Rows rows) {
  return rows.first(study.policies.size() * study.lookaheads.size());
}
const Row& best_of(Rows rows) { return *std::ranges::min_element(rows, {}, &Row::ratio); }

/// The rows of the charted policies at one T.
std::vector<Row> charted_at(const Study& study, Rows totals, Time lookahead) {
  const auto policies = charted_policies(study, totals);
  std::vector<Row> rows;
  for (const Row& row : totals) {
    if (row.cell.lookahead == lookahead && std::ranges::count(policies, row.cell.policy) > 0)
      rows.push_back(row);
  }
  return rows;
}

std::string at_lookahead(const Study& study, Time lookahead) {
  return " at T = " + with_unit(study.scale.in_units(lookahead), study.scale);
}

void add_ratio_chart(Page& page, const Study& study, const Chart& chart) {
  if (study.lookaheads.size() == 1) return;
  page.heading("Ratio against lookahead");
  page.chart(chart);
  page.paragraph(
      "The grey curves bound the worst case over all inputs, so a policy can lie below both. Where "
      "something is random, a band shows the 95% interval.");
}

void add_timelines(Page& page, const Study& study, Rows rows, const Instance& instance) {
  std::vector<Cell> cells;
  for (const Row& row : rows) cells.push_back(row.cell);
  page.heading("Timeline" + at_lookahead(study, cells[0].lookahead));
  page.paragraph(
      fmt::format("Pending orders are means over each step, and each strip has its own scale. The "
                  "marks under a strip are deliveries; longer ones stand for more.{}",
                  rows[0].replications > 1 ? " This is the first replication." : ""));
  for (const Timeline& timeline : trace_timelines(study, cells, instance)) {
    page.paragraph(timeline.caption);
    page.chart(
        [&](double width) { return timeline_chart(timeline, instance.clock, study.scale, width); });
  }
}

/// The lanes that cost most come first, since a page cannot show them all.
void add_lanes(Page& page, const Study& study, Cell best, const InstanceSource& source, int jobs) {
  Study single = study;
  single.policies = {*best.policy};
  single.lookaheads = {best.lookahead};
  single.replications = 1;
  single.by_lane = true;
  std::vector<Row> rows = summarize(single, Runs(single, source, {jobs}));
  std::ranges::stable_sort(rows, std::greater<>{}, &Row::cost);
  Table table = lane_table(single, rows);
  table.caption = best.policy->type->randomized ? "The first replication, dearest lane first."
                                                : "The dearest lane comes first.";
  page.heading(fmt::format("Lanes under {}{}", shorten(best.policy->label, 60),
                           at_lookahead(study, best.lookahead)));
  page.table(table);
}

std::string finish(Page& page, const Study& study, const Provenance& provenance) {
  page.heading("Settings");
  page.paragraph(fmt::format("{}. Window: {}. Seed: {}. Made by batchsim {} with this command:",
                             describe_costs(study.scale), name_of(study.window, window_names),
                             study.seed, BATCHSIM_VERSION));
  page.code(provenance.command);
  for (const std::string& note : provenance.notes) page.paragraph(note);
  if (study.policies.size() > palette.size()) {
    page.paragraph(fmt::format("The charts show the best {} of the {} policies.", palette.size(),
                               study.policies.size()));
  }
  return page.finish();
}

std::string finding_for(const Study& study, Rows totals, const InstanceSource& source, int jobs) {
  if (study.lookaheads[0] == Time{})
    return study_finding(study, best_of(totals), best_of(totals.first(study.policies.size())));
  Study blind = study;
  blind.lookaheads = {Time{}};
  blind.by_lane = false;
  return study_finding(study, best_of(totals),
                       best_of(summarize(blind, Runs(blind, source, {jobs}))));
}

std::vector<Row> rows_of(const std::vector<worst::Finding>& findings) {
  std::vector<Row> rows;
  rows.reserve(findings.size());
  for (const worst::Finding& finding : findings) rows.push_back(finding.row);
  return rows;
}

}  // namespace

Report study_report(const Study& study, const std::vector<Row>& rows, const InstanceSource& source,
                    int jobs) {
  const Rows totals = totals_of(study, rows);
  const Cell best = best_of(totals).cell;
  const Chart costs = [&study, totals, best](double width) {
    return cost_chart(charted_at(study, totals, best.lookahead), width);
  };
  const Chart ratios = [&study, totals](double width) {
    return ratio_chart(study, totals, ratio_title, width);
  };
  const auto page = [&study, &source, totals, best, costs, ratios,
                     jobs](const Provenance& provenance) {
    Page html(provenance.title, finding_for(study, totals, source, jobs));
    add_ratio_chart(html, study, ratios);
    if (study.lookaheads.size() > 1) html.table(sweep_table(study, totals));

    html.heading("Ranking" + at_lookahead(study, best.lookahead));
    html.chart(costs);
    Study one = study;
    one.lookaheads = {best.lookahead};
    std::vector<Row> ranked;
    std::ranges::copy_if(totals, std::back_inserter(ranked),
                         [&](const Row& row) { return row.cell.lookahead == best.lookahead; });
    sort_by_rank(study, ranked);
    html.table(ranking_table(one, ranked));

    const std::shared_ptr<const Instance> instance = source.instance(0);
    if (instance->named_lanes) add_lanes(html, study, best, source, jobs);
    add_timelines(html, study, charted_at(study, totals, best.lookahead), *instance);
    return finish(html, study, provenance);
  };
  return {study.lookaheads.size() > 1 ? ratios : costs, page};
}

Report worst_report(const Study& study, const std::vector<worst::Finding>& findings) {
  const Chart ratios = [&](double width) {
    return ratio_chart(study, rows_of(findings), worst_title, width);
  };
  const Chart costs = [&](double width) {
    return cost_chart(charted_at(study, rows_of(findings), study.lookaheads[0]), width);
  };
  const auto page = [&, ratios, costs](const Provenance& provenance) {
    Page html(provenance.title, worst_finding(study, rows_of(findings)));
    add_ratio_chart(html, study, ratios);
    html.heading("Worst inputs found");
    if (study.lookaheads.size() == 1) html.chart(costs);
    html.table(worst_table(study, findings));
    const worst::Finding& top = worst::highest(findings);
    add_timelines(html, study, {&top.row, 1}, *top.instance);
    return finish(html, study, provenance);
  };
  return {study.lookaheads.size() > 1 ? ratios : costs, page};
}

Report frontier_report(const Study& study, const FrontierSample& frontier,
                       const std::shared_ptr<const Instance>& instance, int jobs) {
  const auto run = [&study, instance, jobs] {
    return summarize(study, Runs(study, {[&](Count) { return instance; }}, {jobs}));
  };
  const auto chart_of = [&](const std::vector<Row>& rows, double width) {
    return frontier_chart(frontier, charted_at(study, rows, best_of(rows).cell.lookahead), width);
  };
  const auto page = [&, run, chart_of](const Provenance& provenance) {
    const std::vector<Row> rows = run();
    const Row& best = best_of(rows);
    Page html(provenance.title,
              fmt::format("{} The best policy is {}{}, with a ratio of {}.",
                          frontier_finding(frontier), shorten(best.cell.policy->label, 60),
                          at_lookahead(study, best.cell.lookahead), ratio_text(best)));
    html.heading("The frontier, and the policies" + at_lookahead(study, best.cell.lookahead));
    html.chart([&](double width) { return chart_of(rows, width); });
    html.table(cost_table(study, rows));
    html.heading("Least delay for each number of deliveries");
    html.table(frontier_table(frontier));
    return finish(html, study, provenance);
  };
  return {[run, chart_of](double width) { return chart_of(run(), width); }, page};
}

}  // namespace batchsim::report
