#include "live/terms.hpp"

#include "model/text.hpp"
#include "scenario/forecast.hpp"
#include "scenario/orders.hpp"

namespace batchsim::live {
namespace {

constexpr std::string_view dock_name = "a dispatcher";

/// As if it named the columns of such orders.
Scenario with_columns(Scenario scenario, Shape shape) {
  if (shape.loads) scenario.table.load_column = "load";
  if (shape.due_dates) scenario.table.due_columns = {"due"};
  if (shape.priorities) scenario.table.priority_column = "priority";
  if (!scenario.has_lanes()) scenario.table.lane_columns = {"lane"};
  scenario.table.shipped_columns.clear();
  scenario.shipped.clear();
  return scenario;
}

/// Gives the first of two tries that works, or else the error of the first.
template <class Try>
auto either_way(Try attempt) {
  try {
    return attempt(true);
  } catch (const InputError& first) {
    try {
      return attempt(false);
    } catch (const InputError&) {
      throw InputError(first);
    }
  }
}

}  // namespace

void check_it_can_run_live(const Scenario& scenario, const Catalog& catalog, const Scale& scale,
                           std::string_view user) {
  if (scenario.two_stage())
    refuse("{} is not built for two stages; leave out the processing times", user);
  if (!scenario.forecast_noise.empty())
    refuse("{}: noise is made from the orders to come, which {} does not know",
           scenario.forecast_noise[0].place, user);
  for (const Entry& entry : scenario.policies) {
    const PolicyKind& type =
        *in_context(entry.place, [&] { return catalog.parse(entry.text, scale)[0].type; });
    if (type.knows_horizon)
      refuse("the policy {} needs the whole input, so {} cannot use it", quote(type.name), user);
  }
}

void check_it_is_one_run(const Study& study, std::string_view user) {
  if (study.policies.size() > 1)
    refuse({"policies", "NAME"}, "{} follows one policy, not {}", user, study.policies.size());
  if (study.lookaheads.size() > 1)
    refuse({"lookahead", "T"}, "{} has one lookahead, not {}", user, study.lookaheads.size());
}

Terms Terms::read(Scenario scenario, std::shared_ptr<const Catalog> catalog) {
  Terms terms{std::move(scenario), std::move(catalog)};
  std::vector<Note> notes;
  read_tariff(terms.scenario, false, notes);
  either_way([&](bool dates) {
    const Scale scale = scale_of(terms.scenario, dates);
    check_it_can_run_live(terms.scenario, *terms.catalog, scale, dock_name);
    const ScenarioRules rules(with_columns(terms.scenario, {dates, true}), scale, dates);
    terms.files = rules.files();
    if (terms.scenario.forecast) {
      terms.forecast = either_way([&](bool lanes) {
        return std::make_shared<const Instance>(read_forecast(
            lanes ? with_columns(terms.scenario, {}) : terms.scenario, rules, false, notes));
      });
    }
    terms.study_for({dates, true});
  });
  terms.scenario.table.provide = nullptr;
  return terms;
}

bool Terms::suits_dates() const {
  return either_way([&](bool dates) { return study_for({dates, true}).rules->dates(); });
}

Study Terms::study_for(Shape shape) const {
  if (forecast && forecast->clock.dates != shape.dates)
    refuse("of the orders and the forecast, only one has dates");
  const Scenario shaped = with_columns(scenario, shape);
  Study study = plan_study(shaped,
                           std::make_shared<const ScenarioRules>(
                               shaped, scale_of(shaped, shape.dates), shape.dates, &files),
                           *catalog);
  check_it_is_one_run(study, dock_name);
  study.forecast = forecast;
  return study;
}

}  // namespace batchsim::live
