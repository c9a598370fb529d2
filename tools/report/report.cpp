#include "report/report.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.hpp"
#include "output/hand_rule_output.hpp"
#include "output/result_tables.hpp"
#include "report/charts.hpp"
#include "report/finding.hpp"
#include "report/price_sections.hpp"
#include "report/timeline.hpp"

namespace batchsim::report {
namespace {

using namespace output;

constexpr const char* ratio_title = "cost / optimum";
constexpr const char* worst_title = "worst ratio found (a lower bound)";
constexpr std::size_t most_bars = 24;
constexpr std::size_t most_parameter_charts = 4;

/// The rows of all policies under the same T and noise as `row`, which is one of `totals`.
RowSpan rows_beside(const Study& study, RowSpan totals, const Row& row) {
  const std::size_t policies = study.policies.size();
  return totals.subspan(static_cast<std::size_t>(&row - totals.data()) / policies * policies,
                        policies);
}

/// The `most` best, and what was really shipped. They keep their order.
std::vector<Row> best_rows(RowSpan rows, std::size_t most) {
  std::vector<const Row*> chosen;
  for (const Row& row : rows) {
    if (!is_far_behind_today(row, rows)) chosen.push_back(&row);
  }
  std::stable_sort(chosen.begin(), chosen.end(), [](const Row* a, const Row* b) {
    return std::pair(!a->cell.policy->replays_history(), a->ratio) <
           std::pair(!b->cell.policy->replays_history(), b->ratio);
  });
  chosen.resize(std::min(most, chosen.size()));
  std::sort(chosen.begin(), chosen.end());
  std::vector<Row> best;
  best.reserve(chosen.size());
  for (const Row* row : chosen) best.push_back(*row);
  return best;
}

std::vector<Row> coloured_rows(RowSpan rows, const Colours& colours) {
  std::vector<Row> coloured(rows.begin(), rows.end());
  std::erase_if(coloured, [&](const Row& row) { return !colours.has(row.cell.policy->label); });
  return coloured;
}

void say_if_cut(Page& page, const Study& study, std::size_t shown) {
  if (study.policies.size() > shown)
    page.paragraph(fmt::format("The chart shows the best {} of the {} policies.", shown,
                               study.policies.size()));
}

Chart chart_of(LineChart chart) {
  return [chart = std::move(chart)](double width) { return chart.draw(width); };
}

std::string at_lookahead(const Study& study, const Row& row) {
  return " at T = " + lookahead_text(row.cell.lookahead, study.scale);
}

/// Measured ratios lie far below the bounds on the worst case, so those get a panel of their own.
LineChart chart_by_lookahead(const Study& study, RowSpan totals, const char* y_title) {
  LineChart chart = ratio_chart(study, totals, y_title);
  if (y_title != std::string_view(worst_title)) chart.title_above = "worst case";
  return chart;
}

/// Ratio against noise, or against T, or else the costs.
Figure main_figure(const Study& study, RowSpan totals, const char* y_title) {
  if (study.noises.size() > 1)
    return ratio_chart(study, totals, y_title, featured_row(study, totals).cell.lookahead);
  if (study.lookaheads.size() > 1) return chart_by_lookahead(study, totals, y_title);
  return cost_bars(best_rows(totals, most_bars));
}

std::string draw_main_chart(const Study& study, RowSpan totals, const char* y_title, double width) {
  const Figure figure = main_figure(study, totals, y_title);
  if (const auto* lines = std::get_if<LineChart>(&figure)) return lines->draw(width);
  return cost_chart(best_rows(totals, most_bars), study.policies.size(), width);
}

void add_ratio_charts(Page& page, const Study& study, RowSpan totals, const char* y_title) {
  if (study.noises.size() > 1) {
    page.heading("Ratio against the forecast's noise" +
                 at_lookahead(study, featured_row(study, totals)));
    page.chart([&](double width) { return draw_main_chart(study, totals, y_title, width); });
    say_if_cut(page, study, charted_policies(study, totals).size());
  }
  if (study.lookaheads.size() == 1) return;
  page.heading("Ratio against lookahead");
  page.chart(chart_of(chart_by_lookahead(study, totals, y_title)));
  say_if_cut(page, study, charted_policies(study, totals).size());
  page.paragraph(
      fmt::format("A ratio is a policy's cost over the optimum's.{}{}",
                  study.textbook ? " The grey curves bound the worst case over all inputs, so a "
                                   "measured ratio can be lower."
                                 : "",
                  totals.back().replications > 1 ? " A band shows the 95% interval." : ""));
}

void add_ranking(Page& page, const Study& study, RowSpan rows) {
  page.heading("Ranking" + at_lookahead(study, rows[0]));
  page.chart(
      [&](double width) { return cost_chart(best_rows(rows, most_bars), rows.size(), width); });
  Study one = study;
  one.lookaheads = {rows[0].cell.lookahead};
  one.noises.resize(std::min<std::size_t>(1, one.noises.size()));
  one.percentiles = {{50}, {95}};
  std::vector<Row> ranked(rows.begin(), rows.end());
  const auto median = static_cast<std::size_t>(std::ranges::find(report_percentiles, 50) -
                                               report_percentiles.begin());
  for (Row& row : ranked)
    row.waits = {row.waits[study.percentiles.size() + median], row.waits.back()};
  sort_by_rank(study, ranked);
  page.table(ranking_table(one, ranked));
  for (const std::string& remark : remarks_on_history(study, rows)) page.paragraph(remark + ".");

  const std::vector<LineChart> charts = parameter_charts(study, rows);
  for (std::size_t i = 0; i < std::min(charts.size(), most_parameter_charts); ++i) {
    page.heading(charts[i].title);
    page.chart(chart_of(charts[i]));
  }
  if (charts.size() > most_parameter_charts)
    page.paragraph(fmt::format("These are {} of the {} ranges of a parameter.",
                               most_parameter_charts, charts.size()));
}

void add_lanes(Page& page, const StudyResults& results, const Row& featured) {
  const std::size_t cells = results.totals().size();
  std::vector<Row> rows;
  for (auto i = cells + static_cast<std::size_t>(&featured - results.rows.data());
       i < results.rows.size(); i += cells)
    rows.push_back(results.rows[i]);
  if (rows.empty()) return;
  std::stable_sort(rows.begin(), rows.end(),
                   [](const Row& a, const Row& b) { return a.cost > b.cost; });
  Table table = lane_table(results.study, rows);
  const Instance& instance = *results.traces.instance;
  const std::size_t lanes =
      results.study.has(Feature::routes) ? instance.lanes.size() : instance.stops().size();
  table.caption = rows.size() < lanes ? fmt::format("The {} largest of {} lanes, dearest first.",
                                                    rows.size(), grouped(static_cast<Count>(lanes)))
                                      : "The dearest lane comes first.";
  page.heading("Lanes under " + cell_title(results.study, featured.cell));
  page.table(table);
}

void add_timeline(Page& page, const Study& study, const Traces& traces, std::vector<Track> tracks,
                  const Row& row) {
  const Timeline timeline = draw_timeline(traces, std::move(tracks), row.exact, study.scale);
  page.heading("Timeline" + at_lookahead(study, row));
  page.paragraph(timeline.caption +
                 (row.replications > 1 ? " This is the first replication." : ""));
  page.markup(timeline.html);
}

std::string study_page(const StudyResults& results, const Provenance& provenance) {
  const Study& study = results.study;
  const RowSpan totals = results.totals();
  const Row& featured = featured_row(study, totals);
  const RowSpan rows = rows_beside(study, totals, featured);
  const Instance& instance = *results.traces.instance;
  const Colours colours = colours_of(study, totals);
  Page page(provenance.title, {});
  if (results.caveat) page.caveat(results.caveat->in_place_of_a_saving());
  for (const std::string& line : study_finding(study, totals, results.today)) page.finding(line);
  for (const std::string& note : provenance.notes) {
    if (has_part(note, "handling time") || has_part(note, "never shipped") ||
        has_part(note, "vehicle") || has_part(note, "overloaded"))
      page.paragraph("Note: " + note + ".");
  }
  add_price_sections(page, study, results.breakdowns, colours);
  if (results.tuning) {
    page.heading("Rules that a dispatcher can follow by hand");
    Table table = hand_rule_table(*results.tuning, instance, study.scale);
    if (results.tuning->lanes.size() < instance.lanes.size())
      table.notes.emplace_back("These are the largest lanes; the command tune gives them all.");
    page.table(table);
  }
  add_ratio_charts(page, study, totals, ratio_title);
  if (totals.size() > rows.size()) page.table(sweep_tables(study, totals, false)[0]);
  add_ranking(page, study, rows);
  page.heading("Waits" + at_lookahead(study, featured));
  page.chart(chart_of(wait_chart(study, coloured_rows(rows, colours), colours)));
  say_if_cut(page, study, charted_policies(study, totals).size());
  if (study.scale.day() > Time{} &&
      (instance.clock.dates || instance.last_release() > study.scale.day())) {
    page.heading("Orders by hour of the week");
    page.chart([week = orders_by_hour(instance, study.scale)](double width) {
      return week_chart(week, width);
    });
    if (!instance.clock.dates) page.paragraph("Time 0 is taken as the start of a Monday.");
  }
  add_lanes(page, results, featured);

  std::vector<Track> tracks;
  for (const Row& row : best_rows(rows, 3)) {
    const auto cell = static_cast<std::size_t>(rows.data() - totals.data() +
                                               (row.cell.policy - study.policies.data()));
    tracks.push_back({row.cell.policy->label,
                      results.traces.lists[results.traces.list_of_cell[cell]],
                      colours.series_of(row.cell.policy->label)});
  }
  add_timeline(page, study, results.traces, tracks, featured);
  for (const Breakdown& run : results.breakdowns) {
    if (!run.journeys.empty()) {
      page.paragraph(
          fmt::format("The first journeys of {} under {}. A bar runs from when a vehicle leaves "
                      "until it is back.",
                      instance.lanes[0].name(), run.policy));
      page.chart([&](double width) {
        return vehicle_chart(instance, study.scale, run.journeys, colours.series_of(run.policy),
                             width);
      });
    }
    if (run.stops.empty()) continue;
    page.paragraph(
        fmt::format("The first trips of {} under {}. A line is a trip, and a mark a stop.",
                    instance.lanes[0].name(), run.policy));
    page.chart([&](double width) {
      return trip_chart(instance, study.scale, run.stops, colours.series_of(run.policy), width);
    });
  }
  return finish(page, provenance, &study);
}

std::vector<Row> rows_of(const WorstResults& results) {
  std::vector<Row> rows;
  rows.reserve(results.findings.size());
  for (const worst::Finding& finding : results.findings) rows.push_back(finding.row);
  return rows;
}

}  // namespace

std::string finish(Page& page, const Provenance& provenance, const Study* study) {
  constexpr std::size_t most_notes = 30;
  page.heading("Settings");
  if (study != nullptr) {
    if (const std::string rules = study->rules->description(); !rules.empty())
      page.paragraph("Rules: " + rules + ".");
    page.paragraph(fmt::format("{}. Window: {}. Seed: {}.",
                               describe_costs(study->scale, study->has(Feature::routes)),
                               name_of(study->window, window_names), study->seed));
  }
  page.paragraph("Made by batchsim " BATCHSIM_VERSION " with this command:");
  page.code(provenance.command);
  for (const std::string& note :
       std::span(provenance.notes).first(std::min(most_notes, provenance.notes.size())))
    page.paragraph(note);
  return page.finish();
}

Report study_report(const std::shared_ptr<const StudyResults>& results) {
  return {[results](double width) {
            return draw_main_chart(results->study, results->totals(), ratio_title, width);
          },
          [results](const Provenance& provenance) { return study_page(*results, provenance); },
          {},
          [results] { return main_figure(results->study, results->totals(), ratio_title); }};
}

Report worst_report(const std::shared_ptr<const WorstResults>& results) {
  const Chart chart = [results](double width) {
    return draw_main_chart(results->study, rows_of(*results), worst_title, width);
  };
  const auto page = [results, chart](const Provenance& provenance) {
    const Study& study = results->study;
    const std::vector<Row> rows = rows_of(*results);
    Page html(provenance.title, {worst_finding(study, rows)});
    add_ratio_charts(html, study, rows, worst_title);
    html.heading("Worst inputs found");
    if (rows.size() == study.policies.size()) html.chart(chart);
    html.table(worst_table(study, results->findings));
    const worst::Finding& top = worst::highest(results->findings);
    add_timeline(html, study, top.traces,
                 {{top.row.cell.policy->label, top.traces.lists[0],
                   colours_of(study, rows).series_of(top.row.cell.policy->label)}},
                 top.row);
    return finish(html, provenance, &study);
  };
  return {chart, page, {}, [results] {
            return main_figure(results->study, rows_of(*results), worst_title);
          }};
}

Report frontier_report(const std::shared_ptr<const FrontierSample>& frontier,
                       const std::shared_ptr<const StudyResults>& policies) {
  const auto figure = [frontier, policies] {
    if (!policies) return frontier_chart(*frontier, {}, Colours({}));
    const RowSpan totals = policies->totals();
    const Colours colours = colours_of(policies->study, totals);
    return frontier_chart(
        *frontier,
        coloured_rows(rows_beside(policies->study, totals, featured_row(policies->study, totals)),
                      colours),
        colours);
  };
  const Chart chart = [figure](double width) { return figure().draw(width); };
  const auto page = [frontier, policies, chart](const Provenance& provenance) {
    const Study& study = policies->study;
    const Row& best = featured_row(study, policies->totals());
    Page html(provenance.title, {fmt::format("{} The best policy is {}, with a ratio of {}.",
                                             frontier_finding(*frontier),
                                             cell_title(study, best.cell), ratio_text(best))});
    html.heading("The frontier, and the policies" + at_lookahead(study, best));
    html.chart(chart);
    say_if_cut(html, study, palette.size());
    html.table(cost_table(study, policies->totals()));
    html.heading("Least delay for each number of deliveries");
    html.table(frontier_table(*frontier));
    return finish(html, provenance, &study);
  };
  return {chart, page, {}, figure};
}

}  // namespace batchsim::report
