#include "output/saved_scenario.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "base/text.hpp"
#include "output/hold_output.hpp"
#include "scenario/closed_days.hpp"

namespace batchsim::output {
namespace {

/// In quotes if it has more digits than TOML's numbers hold.
std::string toml_number(Decimal value) {
  const std::string text = to_string(value);
  return text.size() > 18 ? fmt::format("\"{}\"", text) : text;
}

std::string toml_list(const std::vector<std::string>& items) {
  constexpr std::size_t width = 92;
  std::string text = "[\n ";
  std::size_t line_start = 0;
  for (const std::string& item : items) {
    if (text.size() - line_start + item.size() > width) {
      line_start = text.size();
      text += "\n ";
    }
    text += " " + item + ",";
  }
  return text + "\n]";
}

std::string lane_rows_text(std::span<const LaneRow> rows) {
  std::string text;
  for (const LaneRow& row : rows) {
    text += "\n[[rules.lanes]]\n" + toml_entry("lane", {row.lane});
    for (const LaneColumn& column : lane_columns) {
      if (const auto cell = column.field != nullptr ? row.*column.field : std::nullopt)
        text += toml_entry(column.name, {*cell});
    }
  }
  return text;
}

std::string keys_text(const std::map<std::string, Entries>& keys) {
  std::map<std::string, std::string> lines;
  for (const auto& [key, values] : keys) lines[key] = toml_entry(key, values);
  return toml_tables(lines);
}

/// The lanes table, after `change` has been given the row of each of the `lanes`, by its place.
std::string changed_lanes(const ScenarioRules& rules, const std::vector<std::string>& lanes,
                          const std::function<void(std::size_t, LaneRow&)>& change) {
  std::map<std::string, LaneRow> rows;
  for (const LaneRow& row : rules.files().lanes) rows[row.lane.text] = row;
  for (std::size_t i = 0; i < lanes.size(); ++i) change(i, rows[lanes[i]]);
  std::vector<LaneRow> in_order;
  in_order.reserve(rows.size());
  for (const auto& [name, row] : rows) in_order.emplace_back(row).lane.text = name;
  return lane_rows_text(in_order);
}

/// The scenario's keys without its questions, at the costs of `scale`.
std::map<std::string, Entries> keys_of_a_plan(const Scenario& scenario, const Scale& scale) {
  const bool names_orders = std::ranges::all_of(scenario.files, [](const std::string& file) {
    return std::filesystem::is_regular_file(file);
  });
  std::map<std::string, Entries> keys = keys_from(scenario, std::nullopt);
  std::erase_if(keys, [&](const auto& key) {
    return is_one_of(
               key.first,
               "target_wait target_deliveries hold curves vary from to break_even rules.lanes") ||
           (!names_orders && key.first == "orders.file");
  });
  keys["delivery_cost"] = {{to_string(scale.delivery_cost()), ""}};
  keys["delay_cost"] = {{to_string(scale.delay_cost()), ""}};
  return keys;
}

constexpr const char* unpriced = "# No price was given, so the costs here are not money.\n";

/// The last time of each weekday at which a lane can leave, as opening hours. If that is the end of
/// the day, it is the latest time at which anything really left.
Texts closing_times(const Tradeoff& found, const std::map<int, Weekdays>& times) {
  Texts specs;
  for (const auto& [minute, days] : times)
    specs.push_back(as_setting(days) + " " +
                    clock_text(minute == minutes_in_a_day - 1 ? found.last_minute : minute));
  return specs;
}

}  // namespace

Texts texts_in(const Entries& values) {
  Texts texts;
  for (const Entry& entry : values) texts.push_back(entry.text);
  return texts;
}

std::string toml_entry(std::string_view key, const Entries& values) {
  const Texts texts = texts_in(values);
  const auto number = read_decimal(texts[0]);
  const bool bare =
      texts[0] == "true" || (number && to_string(*number) == texts[0] && texts[0].size() <= 18);
  return fmt::format("{} = {}\n", key.substr(key.find('.') + 1),
                     texts.size() > 1 ? json_value(texts)
                     : bare           ? texts[0]
                                      : json_value(texts[0]));
}

std::string toml_tables(const std::map<std::string, std::string>& lines) {
  std::string text;
  for (const std::string table : {"", "orders", "rules"}) {
    std::string own;
    for (const auto& [key, line] : lines)
      own += (has_part(key, ".") ? key.starts_with(table + ".") : table.empty()) ? line : "";
    text += table.empty() || own.empty() ? own : fmt::format("\n[{}]\n{}", table, own);
  }
  return text;
}

std::map<std::string, Entries> keys_from(const Scenario& scenario,
                                         const std::optional<std::string>& folder) {
  namespace fs = std::filesystem;
  std::map<std::string, Entries> keys = scenario.written;
  keys.insert(scenario.written_orders.begin(), scenario.written_orders.end());
  const auto path = [&](const std::string& file) {
    const fs::path whole = fs::absolute(file).lexically_normal();
    const fs::path near =
        folder ? whole.lexically_proximate(fs::weakly_canonical(fs::absolute(*folder))) : whole;
    return Entry{(near.string().starts_with("../../") ? whole : near).string(), ""};
  };
  for (const auto& [key, file] : {std::pair("tariff", scenario.tariff),
                                  {"forecast", scenario.forecast},
                                  {"rules.lanes", scenario.rules.lanes}}) {
    if (file) keys[key] = {path(file->text)};
  }
  if (!scenario.rules.lane_rows.empty()) keys.erase("rules.lanes");
  for (std::size_t i = 0; i < scenario.files.size(); ++i)
    keys["orders.file"][i] = path(scenario.files[i]);
  for (std::size_t i = 0; i < scenario.rules.closed.size(); ++i) {
    if (names_a_file(scenario.rules.closed[i].text))
      keys["rules.closed"][i] = path(scenario.rules.closed[i].text);
  }
  return keys;
}

std::string scenario_as_run(const Scenario& scenario) {
  return keys_text(keys_from(scenario, std::nullopt)) + lane_rows_text(scenario.rules.lane_rows);
}

std::string plan_text(const Scenario& scenario, const Tradeoff& found, const Proposal& proposal) {
  const Scale& scale = proposal.rules->scale();
  std::map<std::string, Entries> keys = keys_of_a_plan(scenario, scale);
  keys["policies"] = {{"planned", ""}};
  if (!proposal.hours.empty()) keys["rules.open"] = {{proposal.hours, ""}};
  std::vector<std::string> names;
  names.reserve(proposal.lanes.size());
  for (const Proposal::ForLane& lane : proposal.lanes) names.push_back(lane.name);
  const auto duration = [&](Decimal span) {
    return Entry{to_string(Duration{span, false, scale.unit()}), ""};
  };
  const std::string lanes = changed_lanes(*proposal.rules, names, [&](std::size_t i, LaneRow& row) {
    const Proposal::ForLane& lane = proposal.lanes[i];
    row.policy = {lane.policy, ""};
    row.break_even = lane.break_even ? std::optional(duration(*lane.break_even)) : std::nullopt;
    if (lane.max_wait) row.max_wait = duration(*lane.max_wait);
    if (!lane.open.empty()) row.open = {lane.open, ""};
  });
  return fmt::format(
      "# The proposal of 'batchsim tradeoff', whose verdict was '{}'.\n# The policy planned runs "
      "each lane as its row below says.\n{}{}{}",
      name_of(proposal.verdict(), verdict_names), found.priced ? "" : unpriced, keys_text(keys),
      lanes);
}

std::string plan_text(const Scenario& scenario, const Tradeoff& found, const Holds& holds) {
  const ScenarioRules& rules = *holds.rules;
  const Scale& scale = rules.scale();
  const auto has_a_wait = [](const LaneRow& row) { return row.max_wait.has_value(); };
  if (scenario.rules.max_wait || std::ranges::any_of(rules.files().lanes, has_a_wait) ||
      rules.has(Feature::fleet | Feature::fines))
    refuse(
        "a hold is saved as a maximum wait, so it cannot be saved together with another maximum "
        "wait, a "
        "fleet or fines");
  std::map<std::string, Entries> keys = keys_of_a_plan(scenario, scale);
  keys.erase("rules.ready_after");
  if (keys.contains("orders.shipped")) {
    keys["orders.times"] = keys["orders.shipped"];
  } else {
    keys[found.practice && found.practice->waits.empty() ? "orders.time_column"
                                                         : "orders.ready_column"] =
        keys["orders.shipped_column"];
  }
  Time wait = holds.all[0].limit;
  std::vector<Texts> hours;
  if (counts_by_the_day(rules)) {
    // From the start of an order's day to the departure so many days later, even if the clocks go
    // back.
    int latest = 0;
    for (const auto& times : holds.closing_times) {
      hours.push_back(closing_times(found, times));
      for (const auto& [minute, days] : times)
        latest = std::max(latest, minute == minutes_in_a_day - 1 ? found.last_minute : minute);
    }
    wait += Time(std::min(latest + (rules.zone() ? 60 : 0), minutes_in_a_day - 1) *
                 (scale.day() / minutes_in_a_day).ticks());
    if (!hours[0].empty()) keys["rules.open"] = entries_of(hours[0], "");
  } else if (scenario.rules.open.empty() && !holds.closing_times[0].empty()) {
    keys["rules.open"] = {{as_setting(holds.closing_times[0].rbegin()->second), ""}};
  }
  const std::string limit = to_string(Duration{scale.decimal(wait.ticks()), false, scale.unit()});
  keys["rules.max_wait"] = {{limit, ""}};
  keys["policies"] = {{"timeout:wait=" + limit, ""}};
  const bool has_rows = !rules.files().lanes.empty();
  const std::string lanes =
      changed_lanes(rules, has_rows ? holds.lanes : Texts(), [&](std::size_t i, LaneRow& row) {
        row.policy = row.break_even = std::nullopt;
        if (!hours.empty()) row.open = {joined(hours[i], "; "), ""};
      });
  return fmt::format(
      "# From 'batchsim tradeoff': an order may leave up to {} later than it did.\n"
      "# It counts as ready when it really left, and its lane leaves at the last chance within "
      "max_wait.\n{}{}{}",
      hold_in_words(holds, holds.all[0]), found.priced ? "" : unpriced, keys_text(keys), lanes);
}

std::string scenario_text(const Scenario& scenario, const Study& study,
                          const worst::Finding& finding) {
  const Scale& scale = study.scale;
  const Row& row = finding.row;
  std::vector<std::string> times;
  std::vector<std::string> counts;
  std::vector<std::string> priorities;
  std::vector<std::string> lanes;
  for (const Lane* lane : finding.traces.instance->stops()) {
    const Queue queue = lane->queue();
    for (std::size_t i = 0; i < queue.size(); ++i) {
      const Time placed = queue.release(i) - study.rules->ready_after();
      times.push_back(
          toml_number(scale.decimal(finding.traces.instance->clock.origin + placed.ticks())));
      counts.push_back(std::to_string(queue.count(i)));
      priorities.push_back(
          to_string(as_decimal(queue.plain() ? usual_priority : queue.lots[i].priority)));
      lanes.push_back(json_value(lane->name()));
    }
  }
  std::map<std::string, Entries> keys = keys_from(scenario, std::nullopt);
  std::erase_if(keys, [](const auto& key) {
    return is_one_of(key.first, "budget forecast_noise seed replications");
  });
  const auto set = [&](const char* key, std::string value) {
    keys[key] = {{std::move(value), ""}};
  };
  set("delivery_cost", to_string(scale.delivery_cost()));
  set("delay_cost", to_string(scale.delay_cost()));
  set("lookahead", to_string(scale.decimal(row.cell.lookahead.ticks())));
  set("policies", row.cell.policy->label);
  if (row.cell.noise) set("forecast_noise", to_string(*row.cell.noise));
  if (row.cell.random()) {
    set("seed", std::to_string(study.seed));
    set("replications", std::to_string(row.replications));
  }
  return fmt::format(
             "# Found by 'batchsim worst'. The ratio here, {:.4f}, is a lower bound on the worst "
             "case.\n",
             row.ratio) +
         keys_text(keys) +
         fmt::format("\n[orders]\ntimes = {}\ncounts = {}\n", toml_list(times), toml_list(counts)) +
         (study.has(Feature::routes) ? "lanes = " + toml_list(lanes) + "\n" : "") +
         (study.has(Feature::priorities) ? "priorities = " + toml_list(priorities) + "\n" : "");
}

}  // namespace batchsim::output
