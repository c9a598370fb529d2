#include "library/query.hpp"

#include <algorithm>
#include <set>

#include "base/text.hpp"
#include "library/plugins.hpp"
#include "registry.hpp"
#include "scenario/closed_days.hpp"
#include "scenario/scenario_file.hpp"
#include "scenario/settings.hpp"
#include "study/worst/search.hpp"
#include "tables/encoding.hpp"

namespace batchsim::library {
namespace {

bool names_a_path(std::string_view key) {
  return key == "orders.file" || key == "forecast" || key == "tariff" || key == "rules.lanes" ||
         key == "rules.closed";
}

Use use_of(Command command) {
  constexpr std::array<std::pair<Command, Use>, 5> uses{{{Command::frontier, Use::frontier},
                                                         {Command::tune, Use::tune},
                                                         {Command::tradeoff, Use::tradeoff},
                                                         {Command::bounds, Use::bounds},
                                                         {Command::advise, Use::advise}}};
  const auto* const found = std::ranges::find(uses, command, &std::pair<Command, Use>::first);
  return found != uses.end() ? found->second : Use::study;
}

}  // namespace

std::string spelt(const Query& query, std::string_view key, std::string_view value) {
  if (query.spell) return query.spell(key, value);
  return value.empty() ? std::string(key) : fmt::format("{} to {}", key, value);
}

std::string spelt(const Query& query, const Choice& choice) {
  std::vector<std::string> words;
  for (const std::string& value : choice.values) {
    const bool plain = std::ranges::all_of(
        value, [](char c) { return is_letter(c) || is_digit(c) || c == '_' || c == '-'; });
    words.push_back(spelt(query, choice.key,
                          choice.key == "orders.skip_bad_rows" ? ""
                          : plain                              ? value
                                                               : "'" + printable(value) + "'"));
  }
  return joined(words, " ");
}

std::string with_remedy(const Query& query, const std::string& text, const Remedy& remedy) {
  if (remedy.key.empty()) return text;
  if (!remedy.choices.empty()) {
    std::string lines = text + (text.ends_with('?')         ? " Set one of:"
                                : remedy.choices.size() > 1 ? ". Set one of:"
                                                            : ". Set:");
    for (const Choice& choice : remedy.choices)
      lines += fmt::format("\n  {}{}", spelt(query, choice),
                           choice.hint.empty() ? "" : "  (" + choice.hint + ")");
    return lines;
  }
  if (remedy.value.empty())
    return fmt::format("{}; {} goes on past such rows", text, spelt(query, remedy.key, ""));
  return fmt::format("{}; set {}", text, spelt(query, remedy.key, remedy.value));
}

Scenario scenario_of(Command command, const Query& query, const Keys& varied) {
  if (command == Command::worst && (!query.file.empty() || !query.columns.empty()))
    refuse("worst makes its own orders, so it takes none");
  if (command == Command::bounds && (!query.file.empty() || !query.columns.empty()))
    refuse("the bounds hold for any orders, so this command takes no file of orders");
  Scenario scenario;
  if (!query.columns.empty()) {
    const std::string name = query.file.empty() ? "the table" : query.file;
    apply_setting(scenario, "orders.file", {{name, name}}, name);
  } else if (!query.file.empty()) {
    scenario = load_scenario(query.file);
  }
  if (command == Command::worst || command == Command::bounds) {
    scenario.delivery_cost = Decimal{1};  // Without rules no ratio depends on it.
    scenario.replications = worst::default_replications;
  }
  std::set<std::string, std::less<>> given;
  const auto apply = [&](std::string_view key, std::vector<std::string> values) {
    for (std::string& value : values) value = names_a_path(key) ? value : to_utf8(value);
    const std::string place = spelt(query, key, "");
    apply_setting(scenario, key, entries_of(values, place), place);
    given.emplace(key);
  };
  for_each_setting(query.settings, apply);
  for (const auto& [key, values] : query.keys) apply(key, values);
  for (const auto& [key, values] : varied) apply(key, values);
  if (given.contains("delay_cost") && given.contains("break_even") && scenario.delivery_cost)
    refuse("{}: this sets the delay cost, so give it or the delay cost, but not both",
           spelt(query, "break_even", ""));
  if (given.contains("delay_cost") && !given.contains("break_even") && scenario.delivery_cost) {
    scenario.break_even.reset();
    scenario.written.erase("break_even");
  }
  scenario.lists_orders = query.files.orders.has_value();
  if (!query.forecast_columns.empty() && !scenario.forecast) apply("forecast", {"the forecast"});
  scenario.table.provide =
      [&query, orders = query.columns.empty() ? "" : scenario.files[0],
       forecast = query.forecast_columns.empty() ? "" : scenario.forecast.value_or(Entry{}).text](
          const std::string& name) -> std::span<const OrderColumn> {
    if (name == orders) return query.columns;
    if (name == forecast) return query.forecast_columns;
    return query.provide_table ? query.provide_table(name) : std::span<const OrderColumn>();
  };
  scenario.names_policies_and_lookahead = given.contains("policies") && given.contains("lookahead");
  scenario.use = use_of(command);
  if (((command == Command::sweep && scenario.vary.empty()) || command == Command::bounds) &&
      !given.contains("lookahead"))
    default_to_sweep(scenario);
  scenario.table.needs_no_order_time = command == Command::tradeoff || command == Command::init;
  if (command == Command::advise) {  // What a scenario lists for a study is no choice of one.
    if (scenario.policies.empty() || (scenario.policies.size() > 1 && !given.contains("policies")))
      scenario.policies = {{"adaptive", by_default}};
  }
  if (command == Command::tradeoff && scenario.policies.empty()) apply("policies", {"adaptive"});
  if (scenario.policies.empty())
    scenario.policies = entries_of(policies::defaults(scenario), by_default);
  return scenario;
}

std::vector<std::string> inputs_of(const Scenario& scenario, const Query& query) {
  std::vector<std::string> inputs = query.plugins;
  inputs.push_back(scenario.path);
  if (query.columns.empty())
    inputs.insert(inputs.end(), scenario.files.begin(), scenario.files.end());
  if (scenario.forecast && query.forecast_columns.empty())
    inputs.push_back(scenario.forecast->text);
  if (scenario.tariff) inputs.push_back(scenario.tariff->text);
  if (scenario.rules.lanes && scenario.rules.lane_rows.empty())
    inputs.push_back(scenario.rules.lanes->text);
  for (const Entry& days : scenario.rules.closed)
    inputs.push_back(names_a_file(days.text) ? days.text : "");
  std::erase(inputs, "");
  if (query.cluster.size > 1 && std::ranges::count(inputs, "-") > 0)
    refuse("several MPI ranks cannot share standard input; name a file");
  return inputs;
}

std::shared_ptr<const Catalog> catalog_of(const Query& query) {
  const auto catalog = std::make_shared<Catalog>(policies::built_in());
  for (const std::string& path : query.plugins) load_plugin(path, *catalog);
  for (auto [type, make] : query.own_policies) {
    if (make) type.make = std::move(make);
    catalog->add(std::move(type));
  }
  return catalog;
}

}  // namespace batchsim::library
