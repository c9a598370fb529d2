#include "scenario/scenario_file.hpp"

#include <toml++/toml.h>

#include <algorithm>
#include <filesystem>
#include <sstream>

#include "base/error.hpp"
#include "base/text.hpp"
#include "model/limits.hpp"
#include "scenario/closed_days.hpp"
#include "scenario/lane_table.hpp"
#include "scenario/settings.hpp"
#include "tables/text_file.hpp"

namespace batchsim {
namespace {

/// Where the string or the comment that starts at `start` ends: at its last character.
std::size_t end_of_string(std::string_view text, std::size_t start) {
  const char mark = text[start];
  if (mark == '#') return std::min(text.size(), text.find('\n', start)) - 1;
  const std::string three(3, mark);
  const bool many_lines = text.substr(start).starts_with(three);
  for (std::size_t i = start + (many_lines ? 3 : 1); i < text.size(); ++i) {
    if (mark == '"' && text[i] == '\\') {
      ++i;
    } else if (!many_lines && (text[i] == mark || text[i] == '\n')) {
      return i;
    } else if (text.substr(i).starts_with(three)) {  // Two more marks still belong to the string.
      return std::min({text.size(), text.find_first_not_of(mark, i), i + 5}) - 1;
    }
  }
  return text.size();
}

/// The parser recurses on each bracket and on each dot of a key, so this comes before it.
void check_nesting(std::string_view text, const std::string& name) {
  int brackets = 0;
  int dots = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (c == '"' || c == '\'' || c == '#') i = end_of_string(text, i);
    if (c == '\n' || c == ',') dots = 0;
    if (c == '[' || c == '{') ++brackets;
    if (c == ']' || c == '}') brackets = std::max(0, brackets - 1);
    if (c == '.') ++dots;
    if (std::max(brackets, dots) > limits::scenario_nesting) {
      refuse("{}:{}: nesting is over the limit of {} levels", name,
             1 + std::ranges::count(text.substr(0, i), '\n'), limits::scenario_nesting);
    }
  }
}

class ScenarioReader {
 public:
  ScenarioReader(std::string_view text, std::string name) : name_(std::move(name)), lines_(1) {
    for (const char c : text) {
      if (c == '\n') {
        lines_.emplace_back();
      } else if ((c & 0xC0) != 0x80) {
        lines_.back() += c;
      }
    }
  }

  void apply(Scenario& scenario, const toml::table& table, const std::string& prefix) const {
    for (const auto& [name, node] : table) {
      // These are about the orders and the dock as well, so they may stand in any table.
      const std::string key =
          (is_one_of(
               name.str(),
               "tariff tariff_sheet tariff_column tariff_where priority trip_cost fleet "
               "round_trip hire_cost vehicle_cost late_fine late_cost time_per_load wait_ends")
               ? ""
               : prefix) +
          std::string(name.str());
      if (key == "orders" || key == "rules") continue;
      if (key == "rules.lanes" && node.is_array_of_tables()) {
        apply_setting(scenario, key, {{name_, place(node)}}, place(node));
        for (const toml::node& row : *node.as_array())
          scenario.rules.lane_rows.push_back(lane_row(*row.as_table()));
        continue;
      }
      if (node.is_table() && key != "priority") {
        in_context(place(node), [&] { refuse_unknown("table", key, {"orders", "rules"}); });
      }
      Entries values;
      if (const toml::array* array = node.as_array()) {
        for (const toml::node& element : *array) values.push_back(entry(element));
      } else if (const toml::table* words = node.as_table()) {
        for (const auto& [word, number] : *words)
          values.push_back({fmt::format("{}={}", word.str(), entry(number).text), place(number)});
      } else {
        values.push_back(entry(node));
      }
      apply_setting(scenario, key, values, place(node));
    }
  }

  std::string place(const toml::node& node) const {
    return fmt::format("{}:{}", name_, node.source().begin.line);
  }

 private:
  LaneRow lane_row(const toml::table& cells) const {
    if (!cells.contains("lane"))
      refuse("{}: this row of the lanes has no key 'lane'", place(cells));
    LaneRow row;
    for (const auto& [name, cell] : cells) {
      const auto* column = std::ranges::find(lane_columns, name.str(), &LaneColumn::name);
      if (column == lane_columns.end()) {
        std::vector<std::string> known;
        known.reserve(lane_columns.size());
        for (const LaneColumn& each : lane_columns) known.emplace_back(each.name);
        in_context(place(cell), [&, key = name.str()] { refuse_unknown("key", key, known); });
      }
      if (column->field != nullptr) row.*column->field = entry(cell);
      if (column->field == nullptr) row.lane = {lane_name(entry(cell).text), place(cell)};
    }
    return row;
  }

  Entry entry(const toml::node& node) const {
    if (node.is_array() || node.is_table())
      refuse("{}: a list may hold only plain values", place(node));
    if (node.is_string()) return {node.as_string()->get(), place(node)};
    if (node.is_floating_point()) return {as_written(node), place(node)};
    if (node.is_integer()) return {std::to_string(node.as_integer()->get()), place(node)};
    std::ostringstream text;
    node.visit([&](const auto& value) { text << value; });
    return {text.str(), place(node)};
  }

  /// The parser's own value has been rounded to a double.
  std::string as_written(const toml::node& number) const {
    const toml::source_position start = number.source().begin;
    const std::string_view rest =
        std::string_view(lines_.at(start.line - 1)).substr(start.column - 1);
    std::string text(rest.substr(0, rest.find_first_of(" \t\r,]}#")));
    std::erase(text, '_');
    return text;
  }

  std::string name_;
  std::vector<std::string> lines_;  // One byte a character, since that is how columns are counted.
};

/// A path in a scenario is relative to it, and may have been typed on Windows.
std::string beside(const std::string& scenario, std::string file) {
  if (file == "-") return file;
  const std::filesystem::path folder = std::filesystem::path(scenario).parent_path();
  std::error_code ignored;
  if (!std::filesystem::exists(folder / file, ignored)) std::ranges::replace(file, '\\', '/');
  return folder / file;
}

}  // namespace

bool is_scenario(const std::string& path) { return lower_case(path).ends_with(".toml"); }

Scenario load_scenario(const std::string& path) {
  Scenario scenario;
  if (!is_scenario(path)) {
    apply_setting(scenario, "orders.file", {{path, path}}, path);
    return scenario;
  }
  const std::string name = file_title(path);
  const auto read = read_small_text(path, limits::scenario_bytes);
  if (!read) {
    refuse("{}: the scenario is over the limit of {} bytes; put its orders in a table", name,
           grouped(limits::scenario_bytes));
  }
  const std::string& text = *read;
  check_nesting(text, name);
  toml::table root;
  try {
    root = toml::parse(text);
  } catch (const toml::parse_error& error) {
    refuse("{}:{}: {}", name, error.source().begin.line, printable(error.description()));
  }

  const ScenarioReader reader(text, name);
  reader.apply(scenario, root, "");
  for (const std::string table : {"orders", "rules"}) {
    const toml::node* keys = root.get(table);
    if (keys == nullptr) continue;
    if (!keys->is_table()) refuse("{0}: {1} must be a table, [{1}]", reader.place(*keys), table);
    reader.apply(scenario, *keys->as_table(), table + ".");
  }
  scenario.path = path;
  for (std::string& file : scenario.files) file = beside(path, file);
  for (std::optional<Entry>* file : {&scenario.forecast, &scenario.rules.lanes, &scenario.tariff}) {
    if (file == &scenario.rules.lanes && !scenario.rules.lane_rows.empty()) continue;
    if (*file) (*file)->text = beside(path, (*file)->text);
  }
  for (Entry& days : scenario.rules.closed) {
    if (names_a_file(days.text)) days.text = beside(path, days.text);
  }
  return scenario;
}

}  // namespace batchsim
