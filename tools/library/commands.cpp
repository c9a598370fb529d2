#include "library/commands.hpp"

#include <algorithm>
#include <filesystem>

#include "base/text.hpp"
#include "live/dock_settings.hpp"
#include "output/bounds_output.hpp"
#include "output/card_output.hpp"
#include "output/curve_output.hpp"
#include "output/decision_log.hpp"
#include "output/first_look_output.hpp"
#include "output/hand_rule_output.hpp"
#include "output/hold_output.hpp"
#include "output/optimum_output.hpp"
#include "output/order_list.hpp"
#include "output/order_waits.hpp"
#include "output/policy_list.hpp"
#include "output/result_fields.hpp"
#include "output/result_tables.hpp"
#include "output/saved_scenario.hpp"
#include "output/server_output.hpp"
#include "output/time_value.hpp"
#include "output/tradeoff_output.hpp"
#include "registry.hpp"
#include "report/advice_page.hpp"
#include "report/finding.hpp"
#include "study/policy_support.hpp"

namespace batchsim::library {
namespace {

using output::Emit;
using Tables = std::vector<output::Table>;

constexpr std::size_t lanes_with_hand_rules = 8;

const Orders& read_orders(const Call& call) {
  std::shared_ptr<const Orders>& orders = call.sources.orders;
  if (!orders) orders = std::make_shared<const Orders>(call.scenario);
  for (const Note& note : orders->notes()) call.tell(note);
  return *orders;
}

void tell_which_optimum(const Call& call, const ScenarioRules& rules) {
  if (rules.in_queue_order()) call.tell({output::queue_order_remark});
}

/// `tradeoff` needs no prices. Without one, it takes the least in the lanes file, or any.
void read_at_any_cost(Scenario& scenario, const Call& call) {
  if (scenario.delivery_cost) return;
  for (const auto& price :
       {scenario.rules.hire_cost, scenario.rules.late_fine, scenario.rules.late_cost}) {
    if (price && !scenario.rules.lanes)
      refuse({"delivery_cost", "COST"},
             "{}: this is an amount of money, so the delivery cost has to be set too",
             price->place);
  }
  if (scenario.break_even) return;
  if (scenario.has_batch_servers() && !scenario.rules.lanes) {
    scenario.delivery_cost = Decimal{};
    return;
  }
  if (scenario.rules.lanes) {
    std::vector<Note> notes;
    for (const LaneRow& row : lane_rows_of(scenario, notes)) {
      if (!row.delivery_cost) continue;
      const Decimal cost = in_context(row.delivery_cost->place,
                                      [&] { return parse_decimal(row.delivery_cost->text); });
      if (cost.digits > 0 &&
          (!scenario.delivery_cost || to_double(cost) < to_double(*scenario.delivery_cost)))
        scenario.delivery_cost = cost;
    }
  }
  if (scenario.delivery_cost)
    return call.tell({fmt::format("no delivery cost is set, so the least in the lanes file, {}, is "
                                  "used for D and for any lane without a cost of its own",
                                  to_string(*scenario.delivery_cost)),
                      {"delivery_cost", "COST"}});
  call.sources.orders = std::make_shared<const Orders>(read_without_prices(scenario));
}

/// Plans the study, and tells of policies that will not do what their names say.
Study plan(const Call& call, std::shared_ptr<const ScenarioRules> rules,
           const std::optional<Homogeneous>& horizon = {}) {
  Study study = plan_study(call.scenario, std::move(rules), *call.catalog, horizon);
  if (call.scenario.has("policies"))
    std::ranges::for_each(notes_on_policies(study, call.scenario), call.tell);
  return study;
}

/// Plans a study and runs it.
std::shared_ptr<report::StudyResults> run_study(const Call& call, const Orders& orders,
                                                const InstanceSource& source, bool once) {
  auto results = std::make_shared<report::StudyResults>(
      report::StudyResults{call.catalog, plan(call, orders.rules(), orders.homogeneous())});
  Study& study = results->study;
  study.forecast = orders.forecast();
  if (once) study.replications = 1;
  output::RecordStream log(call.log, output::stream_encoding(call.log_format));
  Recording recording{.for_report = call.report};
  if (call.log) {
    recording.log = [&](const Cell& cell, const Instance& instance, const Lane& lane) {
      return output::log_run(log, study, cell, instance, lane);
    };
  }
  const Runs runs(study, source, call.workers, recording);
  results->rows = summarize(study, runs);
  results->traces = runs.traces();
  return results;
}

std::optional<output::SpeltCaveat> spelt(const Call& call, const std::optional<Caveat>& caveat) {
  if (!caveat) return std::nullopt;
  return output::SpeltCaveat{*caveat, caveat->mend.key.empty() ? "" : call.spell(caveat->mend)};
}

/// Says how many vehicles today's practice needed, if that can be known, and gives the number or 0.
Count add_vehicles_needed(const Call& call, const Orders& orders, output::Record& summary) {
  if (!orders.rules()->has(Feature::history) || !orders.rules()->has_round_trips()) return 0;
  const Count needed = vehicles_needed(*orders.instance(0), *orders.rules());
  call.tell({fmt::format("today's practice needed {}", counted(needed, "vehicle"))});
  summary.push_back({"vehicles_needed", needed});
  return needed;
}

/// What makes a row's mean wait count from placing.
double handling_of(const Instance& instance, const ScenarioRules& rules, const Row& row) {
  std::span<const Lane> lanes = instance.lanes;
  for (const Lane& lane : instance.lanes) {
    const std::span<const Lane> parts = lane.details().trip ? std::span(&lane, 1) : lane.stops();
    if (const auto own = std::ranges::find(parts, row.lane, &Lane::name); own != parts.end())
      lanes = {&*own, 1};
  }
  return mean_handling(lanes, rules, row.cell.policy->replays_history());
}

/// What a report says of today's practice, which need not be among the study's policies.
void add_today(const Call& call, const Orders& orders, report::StudyResults& results) {
  const Study& planned = results.study;
  Scenario scenario = call.scenario;
  scenario.forecast.reset();
  scenario.forecast_noise.clear();
  scenario.lookahead = {
      {to_string(planned.scale.decimal(planned.at_hand.ticks())), "the lookahead"}};
  scenario.policies = {{"actual", "today"}};
  scenario.percentiles = {{95}};
  scenario.node_budget = 0;
  scenario.by_lane = false;
  const Catalog built_in(policies::built_in());
  const Study history = plan_study(scenario, orders.rules(), built_in);
  results.today = summarize(history, Runs(history, source_of(orders), {}))[0];
  if (planned.rules->has(real_prices | Feature::fleet))
    results.breakdowns.push_back(break_down(history, results.today->cell, *orders.instance(0)));
  results.today->cell = {};
}

}  // namespace

Answer::Content study(Command command, const Call& call) {
  const Orders& orders = read_orders(call);
  tell_which_optimum(call, *orders.rules());
  if (call.scenario.lists_orders && orders.rules()->has(Feature::two_stages))
    refuse(
        "a list of orders cannot be written with two stages; write a log, which has each "
        "departure");
  const bool once = command == Command::run && (orders.random() || !call.scenario.replications);
  const auto results = run_study(call, orders, source_of(orders), once);
  const Study& planned = results->study;
  if (const auto& instance = results->traces.instance;
      instance && !planned.has(row_of(Use::tune).refuses | Feature::history))
    results->tuning = batchsim::tune(*instance, planned.scale, lanes_with_hand_rules);
  if (call.report && planned.has(Feature::history) && call.workers.team.rank == 0)
    add_today(call, orders, *results);
  if (call.report && planned.rules->has(real_prices | Feature::fleet)) {
    const Cell& best = report::featured_row(planned, results->totals()).cell;
    if (!best.policy->replays_history())
      results->breakdowns.push_back(break_down(planned, best, *results->traces.instance));
  }
  output::Record summary;
  if (planned.has(Feature::history)) {
    results->caveat = spelt(call, check_for_a_study(*orders.instance(0), *orders.rules()));
    summary.push_back(output::caveat_field(results->caveat));
    for (Row& row : results->rows) row.saving = results->caveat ? std::nullopt : row.saving;
  }
  const Count needed = add_vehicles_needed(call, orders, summary);
  if (results->rows[0].fleet_is_overloaded) call.tell({output::overloaded_remark(*planned.rules)});
  const bool too_few = needed > planned.rules->vehicles() && !planned.has(Feature::hiring);
  for (const std::string& remark : output::remarks_on_history(planned, results->totals(), too_few))
    call.tell({remark});
  if (const auto coarse = std::ranges::find(results->rows, true, &Row::coarse_ticks);
      coarse != results->rows.end()) {
    call.tell(
        {fmt::format("no guarantee is shown for {}: its alarms round up to a tick, and with so "
                     "many orders at once that takes it past its ratio",
                     quote(coarse->cell.policy->label))});
  }

  const auto rows = std::make_shared<std::vector<Row>>(
      results->rows.begin(), planned.by_lane
                                 ? results->rows.end()
                                 : results->rows.begin() + std::ssize(results->totals()));
  if (command == Command::compare && call.ranked) sort_by_rank(planned, *rows);
  const bool varies = !call.sources.varied.empty();
  const auto instance = varies || call.scenario.lists_orders ? orders.instance(0) : nullptr;
  std::vector<output::Outline> outlines;
  for (const Row& row : varies ? results->totals() : RowSpan())
    outlines.push_back(
        output::outline_of(planned, row, handling_of(*instance, *planned.rules, row)));
  return {.summary = summary,
          .rows =
              [=](const Emit& emit) {
                for (const Row& row : *rows) {
                  output::Record record = output::result_record(results->study, row);
                  if (varies)
                    record.push_back({"mean_wait_from_placing",
                                      row.delay / row.orders +
                                          handling_of(*instance, *results->study.rules, row)});
                  emit(record);
                }
              },
          .tables = [results, rows, command, costs = call.scenario.shows_costs]() -> Tables {
            const Study& shown = results->study;
            return output::after_any(
                results->caveat, command == Command::run ? Tables{output::cost_table(shown, *rows)}
                                 : command == Command::compare
                                     ? Tables{output::ranking_table(shown, *rows)}
                                     : output::sweep_tables(shown, *rows, costs));
          },
          .report = report::study_report(results),
          .caveat = results->caveat,
          .order_waits = call.scenario.lists_orders ? output::Records([=](const Emit& emit) {
            output::list_order_waits(results->study, *instance, emit);
          })
                                                    : nullptr,
          .outlines = outlines};
}

Answer::Content optimum(const Call& call) {
  const Orders& orders = read_orders(call);
  tell_which_optimum(call, *orders.rules());
  const auto solve_all = [&] {
    const Scale& scale = orders.scale();
    if (const auto& releases = orders.homogeneous())
      return output::homogeneous_optimum(*releases,
                                         canonical_optimum(*releases, scale.break_even()), scale);
    const std::shared_ptr<const Instance> instance = orders.instance(0);
    std::vector<LaneOptimum> optima = solve_lanes(*instance, scale.break_even(),
                                                  call.scenario.node_budget, call.workers.progress);
    if (std::ranges::any_of(optima, &Solution::overloaded, &LaneOptimum::solution))
      call.tell({output::overloaded_remark(*orders.rules())});
    return output::general_optimum(instance, *orders.rules(), std::move(optima),
                                   call.scenario.by_lane);
  };
  const auto solved = std::make_shared<const output::OptimumOutput>(solve_all());
  return {
      .summary = solved->total,
      .rows = [solved](const Emit& emit) { std::ranges::for_each(solved->lanes, emit); },
      .schedule =
          [solved](const Emit& emit) {
            if (solved->lines > limits::generated_points)
              refuse("the schedule is over the limit of {} deliveries that can be listed",
                     grouped(limits::generated_points));
            solved->schedule(solved->lines)(emit);
          },
      .write = [solved](const Writer& out, Format format) { write_optimum(out, format, *solved); }};
}

Answer::Content frontier(const Call& call) {
  const Orders& orders = read_orders(call);
  tell_which_optimum(call, *orders.rules());
  plan_study(call.scenario, orders.rules(), *call.catalog,
             orders.homogeneous());  // To refuse early.
  std::shared_ptr<const Instance> instance = orders.instance(0);
  const auto sample = std::make_shared<const FrontierSample>(
      sample_frontier(*instance, orders.scale(), call.scenario.frontier_points));
  output::Record summary{
      {"orders", sample->orders}, {"sampled", !sample->complete()}, {"possible", sample->possible}};
  if (sample->sequencing)
    summary.push_back({"sequencing", std::string(name_of(*sample->sequencing, sequencing_names))});
  if (orders.rules()->in_queue_order()) summary.push_back({"queue_order", true});
  for (const std::string& caveat : output::frontier_caveats(*sample)) call.tell({caveat});
  const auto policies =
      call.report ? run_study(call, orders, {[instance](Count) { return instance; }}, false)
                  : nullptr;
  return {.summary = summary,
          .rows =
              [sample](const Emit& emit) {
                for (const FrontierPoint& point : sample->points)
                  emit(output::frontier_record(*sample, point));
              },
          .tables = [sample]() -> Tables {
            output::Table table = output::frontier_table(*sample);
            table.caption += "\n" + output::frontier_finding(*sample);
            return {table};
          },
          .report = report::frontier_report(sample, policies)};
}

Answer::Content worst(const Call& call) {
  const auto rules =
      std::make_shared<const ScenarioRules>(call.scenario, scale_of(call.scenario), false);
  const auto found =
      std::make_shared<report::WorstResults>(report::WorstResults{call.catalog, plan(call, rules)});
  found->findings = worst::search(found->study, call.scenario.budget, call.workers);
  return {.rows =
              [found](const Emit& emit) {
                for (const worst::Finding& finding : found->findings) {
                  output::Record record = output::result_record(found->study, finding.row);
                  record.push_back({"points", std::ssize(finding.points())});
                  record.push_back({"ratio_is_lower_bound", true});
                  emit(record);
                }
              },
          .tables = [found]() -> Tables {
            return {output::worst_table(found->study, found->findings)};
          },
          .scenario =
              output::scenario_text(call.scenario, found->study, worst::highest(found->findings)),
          .report = report::worst_report(found)};
}

Answer::Content bounds(const Call& call) {
  const auto rules =
      std::make_shared<const ScenarioRules>(call.scenario, scale_of(call.scenario), false);
  const auto found = std::make_shared<const std::vector<BoundsAt>>(
      find_bounds(plan_study(call.scenario, rules, *call.catalog), call.scenario, call.workers));
  return {.rows =
              [found](const Emit& emit) {
                for (const BoundsAt& bounds : *found) emit(output::bounds_record(bounds));
              },
          .tables = [found, window = call.scenario.window]() -> Tables {
            return {output::bounds_table(*found, window)};
          },
          .plan = [found] { return output::strategies_text(*found); }};
}

Answer::Content generate(const Call& call) {
  const Orders& orders = read_orders(call);
  const output::Records rows = [instance = orders.instance(call.scenario.replication),
                                scale = orders.scale()](const Emit& emit) {
    output::list_orders(*instance, scale, emit);
  };
  return {.rows = rows, .tables = [rows]() -> Tables { return {output::table_of(rows)}; }};
}

Answer::Content tune(const Call& call) {
  const Orders& orders = read_orders(call);
  const std::shared_ptr<const Instance> instance = orders.instance(0);
  const Scale scale = orders.scale();
  const auto tuning =
      std::make_shared<Tuning>(batchsim::tune(*instance, scale, instance->lanes.size()));
  output::Record summary{{"split", output::time_value(tuning->split, instance->clock, scale)}};
  std::optional<output::SpeltCaveat> caveat;
  if (call.scenario.has_history()) {
    caveat = spelt(call, check_for_a_study(*instance, *orders.rules()));
    tuning->states_savings = !caveat;
    summary.insert(summary.begin(), output::caveat_field(caveat));
  }
  return {
      .summary = summary,
      .rows =
          [=](const Emit& emit) {
            for (const TunedLane& lane : tuning->lanes)
              emit(output::hand_rule_record(*tuning, lane, *instance, scale, policies::names()));
          },
      .tables =
          [=] {
            return output::after_any(
                caveat,
                caveat ? Tables() : Tables{output::hand_rule_table(*tuning, *instance, scale)});
          },
      .caveat = caveat};
}

Answer::Content tradeoff(const Call& call) {
  Scenario& scenario = call.sources.scenario;
  if (!call.sources.orders) read_at_any_cost(scenario, call);
  const Orders& orders = read_orders(call);
  plan(call, orders.rules());
  const auto found = std::make_shared<const Tradeoff>(
      find_tradeoff(scenario, orders, *call.catalog, call.workers));
  if (found->curves) tell_which_optimum(call, *orders.rules());
  if (!found->curves && scenario.target_deliveries)
    call.tell(
        {"the target for the deliveries is not used, since only the curves in hindsight can meet "
         "it",
         {"curves", ""}});
  if (found->server && found->server->overloaded)
    call.tell({output::overloaded_remark(*orders.rules())});
  if (found->holds && found->holds->all.empty())
    call.tell(
        {"the times have no unit, so there are no days to hold an order for", {"hold", "LIST"}});
  const std::optional<output::SpeltCaveat> caveat = spelt(call, found->caveat);
  output::Record summary = output::tradeoff_summary(*found, caveat);
  add_vehicles_needed(call, orders, summary);
  const std::string no_proposal = caveat ? output::in_place_of_a_proposal(*caveat)
                                         : "without shipped times there is no proposal";
  const output::Records holds = [found](const Emit& emit) {
    for (std::size_t i = 0; found->holds && i < found->holds->all.size(); ++i)
      emit(output::hold_record(*found, *found->holds, found->holds->all[i], false));
  };
  return {.summary = summary,
          .rows =
              [found](const Emit& emit) {
                for (std::size_t i = 0; found->curves && i < found->curves->points.size(); ++i)
                  emit(output::curve_record(*found, *found->curves, found->curves->points[i]));
                for (std::size_t i = 0; found->server && i < found->server->delays.size(); ++i)
                  emit(output::server_run_record(*found->server, found->server->delays[i]));
              },
          .tables = [found, caveat] { return output::tradeoff_tables(*found, caveat); },
          .report = report::tradeoff_report(found, caveat),
          .plan = [found, scenario = orders.scenario()]() -> std::string {
            if (!found->holds) return "";
            if (!scenario.holds.empty() && found->holds->all.size() == 1)
              return output::plan_text(scenario, *found, *found->holds);
            if (!found->proposal)
              refuse({"hold", "S, such as 2d"},
                     "there is no proposal to save, but one hold can be saved as a plan");
            return output::plan_text(scenario, *found, *found->proposal);
          },
          .caveat = caveat,
          .rows_for_csv = found->holds && !found->curves ? holds : nullptr,
          .order_waits =
              [found, no_proposal, catalog = call.catalog](const Emit& emit) {
                if (!found->proposal)
                  refuse("only a proposal has a list of orders. {}", no_proposal);
                output::list_order_waits(*found, *found->proposal, emit);
              },
          .outlines = output::outlines_of(*found)};
}

Answer::Content advise(const Call& call) {
  const Orders& orders = read_orders(call);
  const std::shared_ptr<const Instance> instance = orders.instance(0);
  std::vector<Note> notes;
  const auto sheet = std::make_shared<output::AdviceSheet>(output::AdviceSheet{
      call.catalog, plan(call, orders.rules()), instance,
      live::moment_of_advice(call.scenario, *orders.rules(), *instance, notes)});
  live::check_it_is_one_run(sheet->study, Use::advise);
  sheet->study.forecast = orders.forecast();
  sheet->rows = live::advise(sheet->study, *instance, sheet->now);

  if (!call.scenario.has("orders.shipped_column") && call.scenario.has("orders.file"))
    notes.push_back({"no shipped times are given, so every order counts as open",
                     {"orders.shipped_column", "NAME"}});
  if (const auto warning = sheet->warning()) notes.push_back({*warning});
  std::ranges::for_each(notes, call.tell);
  return {.summary = {{"now", output::time_value(sheet->now, instance->clock, orders.scale())},
                      {"policy", sheet->study.policies[0].label}},
          .rows =
              [sheet](const Emit& emit) {
                for (const live::Advice& row : sheet->rows) emit(sheet->record(row));
              },
          .tables = [sheet]() -> Tables { return {sheet->table()}; },
          .report = {nullptr, [sheet](const report::Provenance& provenance) {
                       return report::advice_page(*sheet, provenance);
                     }}};
}

Answer::Content init(const Call& call) {
  Scenario given = call.scenario;
  if (given.files.empty()) refuse("init looks at a table of orders, and there is none");
  if (std::ranges::count(given.files, "-") > 0)
    refuse("init writes a scenario that names its orders, so they have to be in a file");
  std::vector<Note> on_the_card;
  read_tariff(given, true, on_the_card);
  const auto look = std::make_shared<const FirstLook>(take_a_first_look(given));
  for (const Note& note : look->notes) call.tell({note.text});
  std::string fault = look->fault ? look->fault->what() : "";
  if (look->fault && !look->fault->remedy().key.empty())
    fault += "; set " + call.spell(look->fault->remedy());
  const std::string text = output::first_scenario(
      *look, given, (std::filesystem::path(call.results_file).parent_path() / ".").string());
  return {.summary = output::first_look_summary(*look, given, fault),
          .rows =
              [look](const Emit& emit) {
                for (std::size_t i = 0; i < look->columns.size(); ++i)
                  emit(output::column_record(*look, i));
              },
          .scenario = text,
          .fault = fault};
}

Answer::Content card(const Call& call) {
  const std::shared_ptr<const TariffTable> read = call.scenario.card;
  if (!read) refuse({"tariff", "FILE"}, "there is no rate card to show");
  return {.summary = output::card_summary(*read),
          .rows = [read](const Emit& emit) { output::list_card(*read, emit); },
          .tables = [read]() -> Tables { return {output::card_table(*read)}; }};
}

Answer::Content list_policies(const Call& call) {
  return {.rows =
              [catalog = call.catalog](const Emit& emit) {
                for (const PolicyType& type : catalog->types()) emit(output::policy_record(type));
              },
          .tables = [catalog = call.catalog, all = call.lists_all_policies]() -> Tables {
            return {output::policy_table(*catalog, all)};
          }};
}

}  // namespace batchsim::library
