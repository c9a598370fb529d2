#include "scenario/settings.hpp"

#include <algorithm>
#include <limits>

#include "tables/formats/csv.hpp"
#include "model/error.hpp"
#include "model/limits.hpp"
#include "model/text.hpp"

namespace batchsim {
namespace {

struct Setting {
  std::string_view key;
  void (*assign)(Scenario&, const Entries&);
  bool list = false;
};

const std::string& text(const Entries& values) { return values.front().text; }

Decimal positive(const Entries& values, std::string_view what) {
  const Decimal value = parse_decimal(text(values));
  if (value.digits == 0) refuse("{} is zero; it must be above 0", what);
  if (value.digits < 0) refuse("{} is negative; it must be above 0", what);
  const double size = to_double(value);
  if (size < 1e-15 || size > 1e15) refuse("{} must lie between 1e-15 and 1e15", what);
  return value;
}

double number(const Entry& entry, double least, double most) {
  const double value = to_double(parse_decimal(entry.text));
  if (value < least || value > most)
    refuse("{} must lie between {} and {}", quote(entry.text), least, most);
  return value;
}

template <class Enum, std::size_t size>
Enum choice(const Entries& values, std::string_view what,
            const std::array<std::string_view, size>& names) {
  return parse_choice<Enum>(what, text(values), names);
}

char separator(const Entries& values) {
  constexpr std::array<std::string_view, 5> names{"comma", "semicolon", "tab", "pipe", "none"};
  constexpr std::array<char, 5> characters{',', ';', '\t', '|', no_separator};
  const std::string& name = text(values);
  if (name.size() == 1 && std::ranges::count(characters, name[0]) > 0) return name[0];
  return characters.at(choice<std::size_t>(values, "separator", names));
}

void set_time_columns(Scenario& scenario, const Entries& values) {
  if (values.size() > 2) refuse("name one column, or two: a date and a time of day");
  scenario.table.time_columns.clear();
  for (const Entry& entry : values) scenario.table.time_columns.push_back(entry.text);
}

void set_rates(Scenario& scenario, const Entries& values) {
  std::vector<double>& rates = scenario.generator.rates;
  rates.clear();
  for (const Entry& entry : values) rates.push_back(number(entry, 0, 1e15));
  if (std::ranges::max(rates) < 1e-15) refuse("at least one rate must be above 0");
}

constexpr Count any_count = std::numeric_limits<Count>::max();
constexpr bool list = true;
using S = Scenario;
using E = const Entries;

// clang-format off
constexpr auto table = std::to_array<Setting>({
  {"delivery_cost", [](S& s, E& v) { s.delivery_cost = positive(v, "the delivery cost"); }},
  {"delay_cost", [](S& s, E& v) { s.delay_cost = positive(v, "the delay cost"); }},
  {"unit", [](S& s, E& v) { s.unit = choice<Unit>(v, "unit", unit_names); }},
  {"lookahead", [](S& s, E& v) { s.lookahead = v; }, list},
  {"window", [](S& s, E& v) { s.window = choice<WindowModel>(v, "window", window_names); }},
  {"sequencing", [](S& s, E& v) {
     s.sequencing = choice<Sequencing>(v, "sequencing", sequencing_names); }},
  {"policies", [](S& s, E& v) { s.policies = v; }, list},
  {"replications", [](S& s, E& v) {
     s.replications = parse_count(text(v), 1, limits::replications); }},
  {"seed", [](S& s, E& v) {
     s.seed = static_cast<std::uint64_t>(parse_count(text(v), 0, any_count)); }},
  {"node_budget", [](S& s, E& v) { s.node_budget = parse_count(text(v), 0, 1'000'000'000); }},

  {"orders.times", [](S& s, E& v) { s.times = v; }, list},
  {"orders.counts", [](S& s, E& v) { s.counts = v; }, list},
  {"orders.processing", [](S& s, E& v) { s.processing = v; }, list},
  {"orders.lanes", [](S& s, E& v) { s.lanes = v; }, list},

  {"orders.file", [](S& s, E& v) { s.file = text(v); }},
  {"orders.time_column", set_time_columns, list},
  {"orders.count_column", [](S& s, E& v) { s.table.count_column = text(v); }},
  {"orders.order_column", [](S& s, E& v) { s.table.order_column = text(v); }},
  {"orders.lane_column", [](S& s, E& v) { s.table.lane_column = text(v); }},
  {"orders.processing_column", [](S& s, E& v) { s.table.processing_column = text(v); }},
  {"orders.date_order", [](S& s, E& v) {
     s.table.date_order = choice<DateOrder>(v, "date order", date_order_names); }},
  {"orders.time_format", [](S& s, E& v) {
     s.table.time_format = choice<TimeFormat>(v, "time format", time_format_names); }},
  {"orders.decimal", [](S& s, E& v) {
     s.table.decimal = choice<DecimalMark>(v, "decimal mark", decimal_mark_names); }},
  {"orders.separator", [](S& s, E& v) { s.table.separator = separator(v); }},
  {"orders.skip_bad_rows", [](S& s, E& v) {
     s.table.skip_bad_rows = choice<bool, 2>(v, "value", {"false", "true"}); }},

  {"orders.generator", [](S& s, E& v) {
     s.generator.process = choice<Process>(v, "generator", process_names); }},
  {"orders.count", [](S& s, E& v) {
     s.generator.points = parse_count(text(v), 1, limits::generated_points); }},
  {"orders.points", [](S& s, E& v) {
     s.generator.points = parse_count(text(v), 1, limits::homogeneous_points); }},
  {"orders.rate", [](S& s, E& v) { s.generator.rate = to_double(positive(v, "the rate")); }},
  {"orders.size", [](S& s, E& v) {
     s.generator.size = parse_count(text(v), 1, limits::orders_at_a_point); }},
  {"orders.mean_size", [](S& s, E& v) { s.generator.mean_size = number(v[0], 1, 1e7); }},
  {"orders.mean_processing", [](S& s, E& v) {
     s.generator.mean_processing = parse_duration(text(v)); }},
  {"orders.interval", [](S& s, E& v) { s.generator.interval = parse_duration(text(v)); }},
  {"orders.burst", [](S& s, E& v) { s.generator.burst = number(v[0], 1, 1e6); }},
  {"orders.intensity", [](S& s, E& v) { s.generator.intensity = number(v[0], 1, 1e4); }},
  {"orders.shape", [](S& s, E& v) { s.generator.shape = number(v[0], 1.01, 1000); }},
  {"orders.rates", set_rates, list},
  {"orders.period", [](S& s, E& v) { s.generator.period = parse_duration(text(v)); }},
});
// clang-format on

[[noreturn]] void refuse_key(std::string_view key) {
  const auto last_part = [](std::string_view name) { return name.substr(name.rfind('.') + 1); };
  std::vector<std::string> known;
  for (const Setting& setting : table) {
    if (last_part(setting.key) == last_part(key)) {
      refuse("the key {} belongs {} [orders]", quote(last_part(key)),
             setting.key.starts_with("orders.") ? "in" : "above");
    }
    known.emplace_back(setting.key);
  }
  refuse_unknown("key", key, known);
}

}  // namespace

void apply_setting(Scenario& scenario, std::string_view key, const Entries& values,
                   const std::string& place) {
  in_context(place, [&] {
    const auto* setting = std::ranges::find(table, key, &Setting::key);
    if (setting == table.end()) refuse_key(key);
    if (values.empty()) refuse("the list {} is empty", quote(key));
    if (values.size() > 1 && !setting->list) refuse("{} takes one value, not a list", quote(key));
    setting->assign(scenario, values);
  });
  scenario.places[std::string(key)] = place;
}

}  // namespace batchsim
