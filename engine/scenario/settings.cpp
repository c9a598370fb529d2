#include "scenario/settings.hpp"

#include <algorithm>
#include <limits>

#include "base/error.hpp"
#include "base/text.hpp"
#include "bounds/moves.hpp"
#include "model/delay_shape.hpp"
#include "model/limits.hpp"
#include "tables/encoding.hpp"
#include "tables/formats/csv.hpp"

namespace batchsim {
namespace {

const std::string& text(const Entries& values) { return values.front().text; }

Decimal positive(const Entries& values, std::string_view what) {
  const Decimal value = parse_decimal(text(values));
  if (value.digits == 0) refuse("{} is zero; it must be above 0", what);
  if (value.digits < 0) refuse("{} is negative; it must be above 0", what);
  const double size = to_double(value);
  if (size < 1e-15 || size > 1e15) refuse("{} must lie between 1e-15 and 1e15", what);
  return value;
}

Decimal zero_or_positive(const Entries& values, std::string_view what) {
  return parse_decimal(text(values)).digits == 0 ? Decimal{} : positive(values, what);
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

char separator_of(const Entries& values) {
  constexpr std::array<std::string_view, 5> names{"comma", "semicolon", "tab", "pipe", "none"};
  constexpr std::array<char, 5> characters{',', ';', '\t', '|', no_separator};
  const std::string& name = text(values);
  if (name.size() == 1 && std::ranges::count(characters, name[0]) > 0) return name[0];
  return characters.at(choice<std::size_t>(values, "separator", names));
}

std::vector<std::string> texts(const Entries& values) {
  std::vector<std::string> all;
  for (const Entry& entry : values) all.push_back(entry.text);
  return all;
}

/// "none" says that no column has that part.
std::vector<std::string> columns(const Entries& values) {
  return values.size() == 1 && text(values) == "none" ? std::vector<std::string>() : texts(values);
}

std::optional<std::string> column(const Entries& values) {
  return columns(values).empty() ? std::nullopt : std::optional(text(values));
}

std::vector<std::string> date_and_clock(const Entries& values) {
  if (values.size() > 2) refuse("name one column, or two: a date and a time of day");
  return columns(values);
}

std::vector<Condition> conditions(const Entries& values) {
  std::vector<Condition> tests;
  for (const auto& [test, place] : values) {
    const std::size_t sign = test.find('=');
    if (sign == std::string::npos || sign == 0)
      refuse("write {} as COLUMN=VALUE or COLUMN!=VALUE", quote(test));
    const bool equal = test[sign - 1] != '!';
    tests.push_back({std::string(trim(test.substr(0, sign - (equal ? 0 : 1)))),
                     std::string(trim(test.substr(sign + 1))), equal});
  }
  return tests;
}

std::vector<Condition> roles(const Entries& values) {
  std::vector<Condition> all;
  for (const auto& [text, place] : values) {
    const std::size_t sign = text.rfind('=');
    if (sign == std::string::npos || sign == 0) refuse("write {} as COLUMN=ROLE", quote(text));
    all.push_back(
        {std::string(trim(text.substr(0, sign))), lower_case(trim(text.substr(sign + 1)))});
  }
  return all;
}

std::vector<Condition> first_and_last_day(const Entries& values) {
  if (values.size() > 2) refuse("name one column, or two: the first and the last day");
  std::vector<Condition> columns;
  for (const Entry& entry : values) columns.push_back({entry.text, ""});
  return columns;
}

TimeOfDay time_of_day(const Entries& values) {
  const auto time = read_time_of_day(text(values));
  if (!time || time->offset_minutes || !time->zone.empty())
    refuse("{} is not a time of day such as 17:00", quote(text(values)));
  return *time;
}

std::string known_encoding(const Entries& values) {
  const Decoder check(text(values));
  return text(values);
}

std::vector<Decimal> percentile_list(const Entries& values) {
  std::vector<Decimal> shares;
  for (const Entry& entry : values) {
    for (const std::string_view item : split(entry.text, ",")) {
      const Decimal share = parse_decimal(item);
      if (share.digits <= 0 || to_double(share) > 100 || share.exponent < -6)
        refuse("the percentile {} must be above 0 and at most 100, with 6 decimals at most",
               quote(item));
      if (std::ranges::none_of(shares,
                               [&](Decimal other) { return to_string(other) == to_string(share); }))
        shares.push_back(share);
    }
  }
  if (shares.size() > limits::percentiles)
    refuse("give {} percentiles at most", limits::percentiles);
  return shares;
}

PriorityWords priority_words(const Entries& values) {
  PriorityWords words;
  for (const Entry& entry : values) words.add(entry.text);
  return words;
}

bool is_on(const Entries& values) { return choice<bool, 2>(values, "value", {"false", "true"}); }

/// Numbers that are not negative, and not all 0.
std::vector<double> positive_list(const Entries& values, std::string_view what) {
  std::vector<double> numbers;
  for (const Entry& entry : values) numbers.push_back(number(entry, 0, 1e15));
  if (std::ranges::max(numbers) < 1e-15) refuse("at least one {} must be above 0", what);
  return numbers;
}

constexpr Count any_count = std::numeric_limits<Count>::max();
using S = Scenario;
using E = const Entries;

// What each key of batchsim/settings.hpp sets. Values that need D or the unit are kept as written.
// clang-format off
namespace study_keys {
void delivery_cost(S& s, E& v) { s.delivery_cost = zero_or_positive(v, "the delivery cost"); }
void delay_cost(S& s, E& v) { s.delay_cost = positive(v, "the delay cost"); }
void trip_cost(S& s, E& v) { s.trip_cost = v[0]; }
void tariff(S& s, E& v) { s.tariff = v[0]; }
void tariff_sheet(S& s, E& v) { s.tariff_table.sheet = text(v); }
void tariff_column(S& s, E& v) { s.tariff_table.roles = roles(v); }
void tariff_where(S& s, E& v) { s.tariff_table.where = conditions(v); }
void priority(S& s, E& v) { s.table.priority_words = priority_words(v); }
void unit(S& s, E& v) { s.unit = choice<Unit>(v, "unit", unit_names); }
void lookahead(S& s, E& v) { s.lookahead = v; }
void policies(S& s, E& v) { s.policies = v; }
void window(S& s, E& v) { s.window = choice<WindowModel>(v, "window", window_names); }
void forecast(S& s, E& v) { s.forecast = v[0]; }
void forecast_noise(S& s, E& v) { s.forecast_noise = v; }
void sequencing(S& s, E& v) { s.sequencing = choice<Sequencing>(v, "sequencing", sequencing_names); }
void seed(S& s, E& v) { s.seed = static_cast<std::uint64_t>(parse_count(text(v), 0, any_count)); }
void replications(S& s, E& v) { s.replications = parse_count(text(v), 1, limits::replications); }
void replication(S& s, E& v) { s.replication = parse_count(text(v), 1, limits::replications) - 1; }
void budget(S& s, E& v) { s.budget = parse_count(text(v), 1000, 1'000'000'000'000); }
void grid(S& s, E& v) { s.grid = parse_count(text(v), 1, game::finest_grid); }
void memory(S& s, E& v) { s.game_mebibytes = parse_count(text(v), 1, 100'000); }
void node_budget(S& s, E& v) { s.node_budget = parse_count(text(v), 0, 1'000'000'000); }
void points(S& s, E& v) { s.frontier_points = parse_count(text(v), 2, limits::result_rows); }
void now(S& s, E& v) { s.now = v[0]; }
void target_wait(S& s, E& v) { s.target_wait = v[0]; }
void hold(S& s, E& v) { s.holds = v; }
void curves(S& s, E& v) { s.curves = is_on(v); }
void target_deliveries(S& s, E& v) { s.target_deliveries = parse_count(text(v), 1, any_count); }
void break_even(S& s, E& v) { s.break_even = v[0]; }
void vary(S& s, E& v) { s.vary = v; }
void volume(S& s, E& v) { s.volume = number(v[0], 0.001, 1000); }
void from(S& s, E& v) { s.from = v[0]; }
void to(S& s, E& v) { s.to = v[0]; }
void fleet(S& s, E& v) { s.rules.fleet = v[0]; }
void round_trip(S& s, E& v) { s.rules.round_trip = v[0]; }
void hire_cost(S& s, E& v) { s.rules.hire_cost = v[0]; }
void vehicle_cost(S& s, E& v) { s.rules.vehicle_cost = v[0]; }
void late_fine(S& s, E& v) { s.rules.late_fine = v[0]; }
void late_cost(S& s, E& v) { s.rules.late_cost = v[0]; }
void time_per_load(S& s, E& v) { s.rules.time_per_load = v[0]; }
void wait_ends(S& s, E& v) { s.rules.waits_end_on_return = choice<bool, 2>(v, "value", {"departure", "return"}); }
void delay_shape(S& s, E& v) { s.rules.delay_shape = read_delay_shape(text(v), 1) ? std::optional(v[0]) : std::nullopt; }
void costs(S& s, E& v) { s.shows_costs = is_on(v); }
void by_lane(S& s, E& v) { s.by_lane = is_on(v); }
void percentiles(S& s, E& v) { s.percentiles = percentile_list(v); }
}  // namespace study_keys

namespace rule_keys {
void open(S& s, E& v) { s.rules.open = v; }
void closed(S& s, E& v) { s.rules.closed = v; }
void closed_sheet(S& s, E& v) { s.closed_table.sheet = text(v); }
void closed_column(S& s, E& v) { s.closed_table.roles = first_and_last_day(v); }
void closed_where(S& s, E& v) { s.closed_table.where = conditions(v); }
void ignore_column(S& s, E& v) { s.table.ignored_columns = texts(v); }
void period(S& s, E& v) { s.rules.period = v[0]; }
void time_zone(S& s, E& v) { s.table.zone.emplace(text(v)); }
void capacity(S& s, E& v) { s.rules.capacity = v[0]; }
void max_wait(S& s, E& v) { s.rules.max_wait = v[0]; }
void ready_after(S& s, E& v) { s.rules.ready_after = v[0]; }
void lanes(S& s, E& v) { s.rules.lanes = v[0]; s.rules.lane_rows.clear(); }
}  // namespace rule_keys

namespace order_keys {
void file(S& s, E& v) { s.files = texts(v); }
void time_column(S& s, E& v) { s.table.time_columns = date_and_clock(v); }
void count_column(S& s, E& v) { s.table.count_column = column(v); s.table.rows_are_orders |= !column(v); }
void order_column(S& s, E& v) { s.table.order_column = column(v); s.table.rows_are_orders |= !column(v); }
void lane_column(S& s, E& v) { s.table.lane_columns = columns(v); }
void load_column(S& s, E& v) { s.table.load_column = column(v); }
void lane_names(S& s, E& v) { s.table.lane_names = choice<LaneNames, 2>(v, "value", {"exact", "loose"}); }
void load_per(S& s, E& v) { s.table.load_per_order = choice<bool, 2>(v, "value", {"line", "order"}); }
void priority_column(S& s, E& v) { s.table.priority_column = text(v); }
void due_column(S& s, E& v) { s.table.due_columns = date_and_clock(v); }
void shipped_column(S& s, E& v) { s.table.shipped_columns = date_and_clock(v); }
void ready_column(S& s, E& v) { s.table.ready_columns = date_and_clock(v); }
void departure_gap(S& s, E& v) { s.departure_gap = v[0]; }
void shipment_column(S& s, E& v) { s.table.shipment_column = text(v); }
void shipped_at(S& s, E& v) { s.table.shipped_at = time_of_day(v); }
void processing_column(S& s, E& v) { s.table.processing_column = text(v); }
void where(S& s, E& v) { s.table.where = conditions(v); }
void sheet(S& s, E& v) { s.table.sheet = text(v); }
void encoding(S& s, E& v) { s.table.encoding = known_encoding(v); }
void date_order(S& s, E& v) { s.table.date_order = choice<DateOrder>(v, "date order", date_order_names); }
void year(S& s, E& v) { s.table.year = static_cast<int>(parse_count(text(v), 1000, 9997)); }
void time_format(S& s, E& v) { s.table.time_format = choice<TimeFormat>(v, "time format", time_format_names); }
void decimal(S& s, E& v) { s.table.decimal = choice<DecimalMark>(v, "decimal mark", decimal_mark_names); }
void separator(S& s, E& v) { s.table.separator = separator_of(v); }
void unpacked_limit(S& s, E& v) { s.table.unpacked_gibibytes = parse_count(text(v), 1, 1'000'000); }
void skip_bad_rows(S& s, E& v) { s.table.skip_bad_rows = is_on(v); }
void times(S& s, E& v) { s.times = v; }
void counts(S& s, E& v) { s.counts = v; }
void lanes(S& s, E& v) { s.lanes = v; }
void lane_shares(S& s, E& v) { s.generator.lane_shares = positive_list(v, "share"); }
void loads(S& s, E& v) { s.loads = v; }
void priorities(S& s, E& v) { s.priorities = v; }
void due(S& s, E& v) { s.due = v; }
void shipped(S& s, E& v) { s.shipped = v; }
void processing(S& s, E& v) { s.processing = v; }
void generator(S& s, E& v) { s.generator.process = choice<Process>(v, "generator", process_names); }
void count(S& s, E& v) { s.generator.points = parse_count(text(v), 1, limits::generated_points); }
void points(S& s, E& v) { s.generator.points = parse_count(text(v), 1, limits::homogeneous_points); }
void steps(S& s, E& v) { count(s, v); }
void distribution(S& s, E& v) { s.generator.counts = choice<StepCounts>(v, "distribution", step_count_names); }
void rate(S& s, E& v) { s.generator.rate = to_double(positive(v, "the rate")); }
void size(S& s, E& v) { s.generator.size = parse_count(text(v), 1, limits::orders_at_a_point); }
void mean_size(S& s, E& v) { s.generator.mean_size = number(v[0], 1, 1e7); }
void mean_processing(S& s, E& v) { s.generator.mean_processing = parse_duration(text(v)); }
void interval(S& s, E& v) { s.generator.interval = parse_duration(text(v)); }
void burst(S& s, E& v) { s.generator.burst = number(v[0], 1, 1e6); }
void intensity(S& s, E& v) { s.generator.intensity = number(v[0], 1, 1e4); }
void shape(S& s, E& v) { s.generator.shape = number(v[0], 1.01, 1000); }
void rates(S& s, E& v) { s.generator.rates = positive_list(v, "rate"); }
void period(S& s, E& v) { s.generator.period = parse_duration(text(v)); }
}  // namespace order_keys

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are names.
#define BATCHSIM_INFO(prefix, keys, key, type, letter, value, commands, help) \
  {prefix #key, SettingType::type, letter, value, used_by::commands, help, keys::key},
// NOLINTEND(bugprone-macro-parentheses)
#define BATCHSIM_STUDY_INFO(...) BATCHSIM_INFO("", study_keys, __VA_ARGS__)
#define BATCHSIM_RULE_INFO(...) BATCHSIM_INFO("rules.", rule_keys, __VA_ARGS__)
#define BATCHSIM_ORDER_INFO(...) BATCHSIM_INFO("orders.", order_keys, __VA_ARGS__)
constexpr auto setting_table = std::to_array<SettingInfo>({
  BATCHSIM_STUDY_SETTINGS(BATCHSIM_STUDY_INFO)
  BATCHSIM_RULE_SETTINGS(BATCHSIM_RULE_INFO)
  BATCHSIM_ORDER_SETTINGS(BATCHSIM_ORDER_INFO)
});
// clang-format on

std::string written(const Amount& amount) { return amount.text(); }
std::string written(const std::string& text) { return text; }
std::string written(Count number) { return std::to_string(number); }
std::string written(bool on) { return on ? "true" : "false"; }

template <class Value>
std::vector<std::string> texts_of(const std::vector<Value>& values) {
  std::vector<std::string> texts;
  texts.reserve(values.size());
  for (const Value& value : values) texts.push_back(written(value));
  return texts;
}

template <class Value>
std::vector<std::string> texts_of(const std::optional<Value>& value) {
  return value ? std::vector{written(*value)} : std::vector<std::string>();
}

[[noreturn]] void refuse_key(std::string_view key) {
  std::vector<std::string> known;
  for (const SettingInfo& setting : setting_table) {
    const std::string_view table = setting.key.substr(0, setting.key.find('.'));
    if (setting.name() == key.substr(key.rfind('.') + 1)) {
      refuse("the key {} belongs {} [{}]", quote(setting.name()),
             table == setting.key ? "above" : "in",
             table == setting.key ? key.substr(0, key.find('.')) : table);
    }
    known.emplace_back(setting.key);
  }
  refuse_unknown("key", key, known);
}

}  // namespace

std::span<const SettingInfo> all_settings() { return setting_table; }

void for_each_setting(
    const Settings& settings,
    const std::function<void(std::string_view, const std::vector<std::string>&)>& visit) {
  const auto offer = [&](std::string_view key, const std::vector<std::string>& texts) {
    if (!texts.empty()) visit(key, texts);
  };
#define BATCHSIM_OFFER_STUDY(key, ...) offer(#key, texts_of(settings.key));
#define BATCHSIM_OFFER_RULE(key, ...) offer("rules." #key, texts_of(settings.rules.key));
#define BATCHSIM_OFFER_ORDER(key, ...) offer("orders." #key, texts_of(settings.orders.key));
  BATCHSIM_STUDY_SETTINGS(BATCHSIM_OFFER_STUDY)
  BATCHSIM_RULE_SETTINGS(BATCHSIM_OFFER_RULE)
  BATCHSIM_ORDER_SETTINGS(BATCHSIM_OFFER_ORDER)
}

void apply_setting(Scenario& scenario, std::string_view key, const Entries& values,
                   const std::string& place) {
  in_context(place, [&] {
    const auto* setting = std::ranges::find(setting_table, key, &SettingInfo::key);
    if (setting == setting_table.end()) refuse_key(key);
    if (values.empty()) refuse("the list {} is empty", quote(key));
    if (values.size() > 1 && !setting->list()) refuse("{} takes one value, not a list", quote(key));
    setting->assign(scenario, values);
  });
  scenario.places[std::string(key)] = place;
  (key.starts_with("orders.") ? scenario.written_orders : scenario.written)[std::string(key)] =
      values;
}

}  // namespace batchsim
