#include "live/dock_settings.hpp"

#include "base/text.hpp"
#include "scenario/forecast.hpp"
#include "scenario/orders.hpp"
#include "scenario/settings.hpp"

namespace batchsim::live {
namespace {

/// As if it named the columns of such orders.
Scenario with_columns(Scenario scenario, Shape shape) {
  scenario.use = Use::dispatcher;
  if (shape.loads && !scenario.rules.delay_shape) scenario.table.load_column = "load";
  if (shape.due_dates) scenario.table.due_columns = {"due"};
  if (shape.priorities) scenario.table.priority_column = "priority";
  if (!scenario.has_lanes()) scenario.table.lane_columns = {"lane"};
  scenario.table.shipped_columns.clear();
  scenario.shipped.clear();
  scenario.table.ready_columns.clear();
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

void check_it_is_one_run(const Study& study, Use use) {
  const std::string_view user = row_of(use).name;
  if (study.policies.size() > 1)
    refuse({"policies", "NAME"}, "{} follows one policy, not {}", user, study.policies.size());
  if (study.lookaheads.size() > 1)
    refuse({"lookahead", "T"}, "{} has one lookahead, not {}", user, study.lookaheads.size());
}

DockSettings DockSettings::read(Scenario scenario, std::shared_ptr<const Catalog> catalog) {
  DockSettings settings{std::move(scenario), std::move(catalog)};
  std::vector<Note> notes;
  read_tariff(settings.scenario, false, notes);
  either_way([&](bool dates) {
    const Scale scale = scale_of(settings.scenario, dates);
    const ScenarioRules rules(with_columns(settings.scenario, {dates, true}), scale, dates);
    settings.files = rules.files();
    if (settings.scenario.forecast) {
      settings.forecast = either_way([&](bool lanes) {
        return std::make_shared<const Instance>(read_forecast(
            lanes ? with_columns(settings.scenario, {}) : settings.scenario, rules, false, notes));
      });
    }
    settings.study_for({dates, true});
  });
  // A saved dispatcher names its policy, even if that is the default.
  const std::string policy = settings.study_for({settings.suits_dates(), true}).policies[0].label;
  apply_setting(settings.scenario, "policies", {{policy, "policies"}}, "policies");
  settings.scenario.table.provide = nullptr;
  return settings;
}

bool DockSettings::suits_dates() const {
  return either_way([&](bool dates) { return study_for({dates, true}).rules->dates(); });
}

Study DockSettings::study_for(Shape shape) const {
  if (forecast && forecast->clock.dates != shape.dates)
    refuse("the orders and the forecast must both have dates, or both have bare numbers");
  const Scenario shaped = with_columns(scenario, shape);
  Study study = plan_study(shaped,
                           std::make_shared<const ScenarioRules>(
                               shaped, scale_of(shaped, shape.dates), shape.dates, &files),
                           *catalog);
  check_it_is_one_run(study, Use::dispatcher);
  study.forecast = forecast;
  return study;
}

}  // namespace batchsim::live
