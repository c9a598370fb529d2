#include "scenario/scenario_file.hpp"

#include <toml++/toml.h>

#include <algorithm>
#include <filesystem>
#include <sstream>

#include "scenario/settings.hpp"
#include "tables/text_file.hpp"
#include "model/error.hpp"
#include "model/limits.hpp"
#include "model/text.hpp"

namespace batchsim {
namespace {

/// As UTF-8, with line feeds for line ends.
std::string read_text(TextFile& file) {
  std::string text(limits::scenario_bytes + 1, '\0');
  text.resize(file.read(0, text));
  if (text.size() > limits::scenario_bytes) {
    refuse("{}: the scenario is over the limit of {} bytes; put its orders in a table", file.name(),
           grouped(limits::scenario_bytes));
  }
  if (text.find('\n') == std::string::npos) std::ranges::replace(text, '\r', '\n');
  return to_utf8(text);
}

/// The parser recurses on each bracket and on each dot of a key, so this comes before it.
void check_nesting(std::string_view text, const std::string& name) {
  Count line = 1;
  int brackets = 0;
  int dots = 0;
  char closer = 0;  // What ends the string or comment that we are in.
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    line += c == '\n' ? 1 : 0;
    if (c == '\n' || (c == ',' && closer == 0)) {
      dots = 0;
      closer = 0;
    }
    if (closer != 0) {
      i += closer == '"' && c == '\\' ? 1 : 0;
      if (c == closer) closer = 0;
      continue;
    }
    if (c == '"' || c == '\'' || c == '#') closer = c == '#' ? '\n' : c;
    if (c == '[' || c == '{') ++brackets;
    if (c == ']' || c == '}') brackets = std::max(0, brackets - 1);
    if (c == '.') ++dots;
    if (std::max(brackets, dots) > limits::scenario_nesting) {
      refuse("{}:{}: nesting is over the limit of {} levels", name, line, limits::scenario_nesting);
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
      const std::string key = prefix + std::string(name.str());
      if (key == "orders") continue;
      if (node.is_table()) {
        in_context(place(node), [&] { refuse_unknown("table", key, {"orders"}); });
      }
      Entries values;
      if (const toml::array* array = node.as_array()) {
        for (const toml::node& element : *array) values.push_back(entry(element));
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
std::string resolve(const std::string& scenario, std::string file) {
  if (file == "-") return file;
  const std::filesystem::path folder = std::filesystem::path(scenario).parent_path();
  std::error_code ignored;
  if (!std::filesystem::exists(folder / file, ignored)) std::ranges::replace(file, '\\', '/');
  return folder / file;
}

}  // namespace

Scenario load_scenario(const std::string& path) {
  Scenario scenario;
  if (!lower_case(path).ends_with(".toml")) {
    apply_setting(scenario, "orders.file", {{path, path}}, path);
    return scenario;
  }
  TextFile file(path);
  const std::string text = read_text(file);
  check_nesting(text, file.name());
  toml::table root;
  try {
    root = toml::parse(text);
  } catch (const toml::parse_error& error) {
    refuse("{}:{}: {}", file.name(), error.source().begin.line, printable(error.description()));
  }

  const ScenarioReader reader(text, file.name());
  reader.apply(scenario, root, "");
  if (const toml::node* orders = root.get("orders")) {
    if (!orders->is_table()) refuse("{}: orders must be a table, [orders]", reader.place(*orders));
    reader.apply(scenario, *orders->as_table(), "orders.");
  }
  scenario.path = path;
  if (scenario.has("orders.file")) scenario.file = resolve(path, scenario.file);
  return scenario;
}

}  // namespace batchsim
