#include "output/first_look_output.hpp"

#include "base/text.hpp"
#include "output/hold_output.hpp"
#include "output/saved_scenario.hpp"
#include "tables/encoding.hpp"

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

std::string listing(const FirstLook& look) {
  std::string text = look.sheets.empty() ? "" : comment("Sheets: " + joined(look.sheets, ", "));
  text += "# Columns, each with some of its values:\n";
  for (const ColumnProfile& column : look.roles.columns) {
    Texts examples;
    for (const std::string& value : column.examples) examples.push_back(shorten(value, 24));
    text += "#   " +
            printable(fmt::format("{}: {}", shorten(column.name, 30),
                                  examples.empty() ? "(empty)" : joined(examples, " | "))) +
            "\n";
  }
  return text;
}

}  // namespace

Record column_record(const FirstLook& look, std::size_t column) {
  const ColumnProfile& own = look.roles.columns[column];
  const auto guess = std::ranges::find_if(look.roles.guesses, [&](const Guess& each) {
    return each.used &&
           (each.key == "orders.where"
                ? std::ranges::any_of(
                      each.values,
                      [&](const std::string& test) { return test.starts_with(own.name + "!="); })
                : each.key.ends_with("_column") && std::ranges::count(each.values, own.name) > 0);
  });
  const bool has_a_part = guess != look.roles.guesses.end();
  return {{"column", own.name},
          {"values", own.examples},
          {"key", has_a_part ? Value(guess->key) : Value()},
          {"why", has_a_part ? Value(guess->why) : Value()}};
}

Record first_look_summary(const FirstLook& look, const Scenario& given) {
  std::vector<Record> settings;
  for (const auto& [key, values, why, used, settled] : look.roles.guesses)
    settings.push_back(
        {{"key", key}, {"values", values}, {"why", why}, {"used", used}, {"settled", settled}});
  for (const auto& [key, entries] : keys_from(given, "."))
    settings.push_back({{"key", key},
                        {"values", texts_in(entries)},
                        {"why", Null{}},
                        {"used", true},
                        {"settled", true}});
  std::vector<Record> rows;
  for (const SampleRow& row : look.rows) {
    Texts cells;
    for (const std::string& cell : row.cells) cells.push_back(to_utf8(cell));
    rows.push_back({{"line", row.line}, {"cells", cells}});
  }
  return {{"sheets", look.sheets},
          {"settings", nest(std::move(settings))},
          {"unsettled", unsettled(look)},
          {"first_rows", nest(std::move(rows))},
          {"practice", look.practice ? nest(practice_record(*look.practice)) : Value()},
          {"fault", look.fault.empty() ? Value() : Value(look.fault)}};
}

std::vector<std::string> unsettled(const FirstLook& look) {
  std::vector<std::string> lines;
  for (const Guess& guess : look.roles.guesses) {
    if (!guess.settled)
      lines.push_back(fmt::format("{}: {}", guess.key.substr(guess.key.find('.') + 1), guess.why));
  }
  return lines;
}

std::string first_scenario(const FirstLook& look, const Scenario& given,
                           const std::string& folder) {
  std::map<std::string, std::string> lines;
  for (const auto& [key, values] : keys_from(given, folder)) lines[key] = toml_entry(key, values);
  for (const auto& [key, values, why, used, settled] : look.roles.guesses)
    lines[key] += comment((settled ? "" : "CHECK: ") + sentence(why)) + (used ? "" : "# ") +
                  toml_entry(key, entries_of(values, ""));
  if (!lines.contains("delivery_cost") && !given.tariff)
    lines["delivery_cost"] =
        "# With the cost of a delivery, savings are in cash too.\n# delivery_cost = 40\n";
  if (!lines.contains("orders.shipped_column"))
    lines["orders.shipped_column"] =
        "# No column says when orders left, so give tradeoff a --target-wait.\n# shipped_column = "
        "\"NAME\"\n";
  return "# Proposed by 'batchsim init'. Read what is marked CHECK, and then run 'batchsim "
         "tradeoff' on this file.\n#\n" +
         listing(look) + "\n" + toml_tables(lines);
}

}  // namespace batchsim::output
