#include "output/first_look_output.hpp"

#include "base/text.hpp"
#include "output/hold_output.hpp"
#include "output/saved_scenario.hpp"

namespace batchsim::output {
namespace {

std::string comment(std::string_view text) {
  constexpr std::size_t width = 96;
  const std::string plain = printable(text);
  std::string lines;
  std::string_view rest = plain;
  for (std::size_t end = 0;
       rest.size() > width && (end = rest.rfind(' ', width)) != std::string_view::npos;
       rest.remove_prefix(end + 1))
    lines += fmt::format("# {}\n", rest.substr(0, end));
  return fmt::format("{}# {}\n", lines, rest);
}

std::string sentence(std::string text) {
  text[0] = text[0] >= 'a' && text[0] <= 'z' && !has_part(text.substr(0, text.find(' ')), ":")
                ? static_cast<char>(text[0] - 'a' + 'A')
                : text[0];
  return text.ends_with('.') ? text : text + ".";
}

/// The guess that gives a column its part, or null.
const Guess* part_of(const FirstLook& look, const std::string& column) {
  const auto names_it = [&](const std::string& value) {
    return value == column || value.starts_with(column + "=") || value.starts_with(column + "!=");
  };
  const auto found = std::ranges::find_if(look.guesses, [&](const Guess& each) {
    return each.used && (each.key == "orders.where" || each.key.ends_with("_column")) &&
           std::ranges::any_of(each.values, names_it);
  });
  return found == look.guesses.end() ? nullptr : &*found;
}

/// Lists only the titles, since cells may hold people's names and addresses.
std::string listing(const FirstLook& look) {
  Texts names;
  for (const FirstLook::Column& column : look.columns) names.push_back(shorten(column.name, 40));
  return (look.sheets.empty() ? "" : comment("Sheets: " + joined(look.sheets, ", "))) +
         comment("Columns: " + joined(names, ", "));
}

}  // namespace

Record column_record(const FirstLook& look, std::size_t column) {
  const FirstLook::Column& own = look.columns[column];
  const Guess* const guess = part_of(look, own.name);
  const bool has_a_part = guess != nullptr;
  return {{"column", own.name},
          {"values", own.examples},
          {"key", has_a_part ? Value(guess->key) : Value()},
          {"why", has_a_part ? Value(guess->why) : Value()}};
}

Record first_look_summary(const FirstLook& look, const Scenario& given, const std::string& fault) {
  std::vector<Record> settings;
  for (const auto& [key, values, why, used] : look.guesses)
    settings.push_back(
        {{"key", key}, {"values", values}, {"why", why}, {"used", used}, {"settled", used}});
  for (const auto& [key, entries] : keys_from(given, "."))
    settings.push_back({{"key", key},
                        {"values", texts_in(entries)},
                        {"why", Null{}},
                        {"used", true},
                        {"settled", true}});
  std::vector<Record> rows;
  for (const SampleRow& row : look.rows) {
    Texts cells;
    for (const std::string& cell : row.cells) cells.push_back(cell);
    rows.push_back({{"line", row.line}, {"cells", cells}});
  }
  return {{"sheets", look.sheets},
          {"settings", nest(std::move(settings))},
          {"first_rows", nest(std::move(rows))},
          {"practice", look.practice ? nest(practice_record(*look.practice)) : Value()},
          {"fault", fault.empty() ? Value() : Value(fault)}};
}

std::string first_scenario(const FirstLook& look, const Scenario& given,
                           const std::string& folder) {
  std::map<std::string, std::string> lines;
  for (const auto& [key, values] : keys_from(given, folder)) lines[key] = toml_entry(key, values);
  for (const auto& [key, values, why, used] : look.guesses)
    lines[key] +=
        comment(sentence(why)) + (used ? "" : "# ") + toml_entry(key, entries_of(values, ""));
  if (!lines.contains("delivery_cost") && !given.tariff)
    lines["delivery_cost"] =
        "# tradeoff needs no prices. With the cost of a delivery its savings are in cash too, and "
        "run works.\n# delivery_cost = 40\n";
  if (!lines.contains("orders.shipped_column"))
    lines["orders.shipped_column"] =
        "# No column says when orders left, so give tradeoff a --target-wait.\n# shipped_column = "
        "\"NAME\"\n";
  return "# Proposed by 'batchsim init'. Next, run 'batchsim tradeoff' on this file.\n#\n" +
         listing(look) + "\n" + toml_tables(lines);
}

}  // namespace batchsim::output
