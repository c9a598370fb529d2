#include "cli/options.hpp"

#include <algorithm>
#include <boost/program_options.hpp>
#include <sstream>

#include "base/error.hpp"
#include "base/text.hpp"
#include "cli/flags.hpp"

namespace batchsim::cli {
namespace {

namespace po = boost::program_options;

constexpr unsigned line_width = 96;

std::string dashed(std::string_view name) { return fmt::format("--{}", name); }

/// The parser gives a flag whatever follows it, even another flag.
void check_value(const po::option& option) {
  if (option.original_tokens.size() < 2) return;
  const std::string& value = option.original_tokens[1];
  const bool is_flag =
      value.starts_with("--") || (value.size() == 2 && value[0] == '-' && is_letter(value[1]));
  if (is_flag)
    refuse("{0} needs a value, but {1} follows it; if that is the value, write {0}={2}",
           dashed(option.string_key), quote(value), printable(value));
}

/// Without a group, all of them.
po::options_description description(Command command, std::string_view group = {}) {
  po::options_description described(std::string(group), line_width);
  for (const Flag& flag : all_flags()) {
    if (!flag.is_for(command) || (!group.empty() && flag.group != group)) continue;
    const std::string names =
        flag.letter != 0 ? fmt::format("{},{}", flag.name, flag.letter) : std::string(flag.name);
    const std::string help(flag.help);
    if (flag.value.empty()) {
      described.add_options()(names.c_str(), help.c_str());
    } else {
      described.add_options()(names.c_str(),
                              po::value<std::string>()->value_name(std::string(flag.value)),
                              help.c_str());
    }
  }
  return described;
}

[[noreturn]] void refuse_flag(std::string_view typed, Command command) {
  typed = typed.substr(0, typed.starts_with("--") ? typed.find('=') : 2);
  std::vector<std::string> known;
  for (const Flag& flag : all_flags()) {
    if (dashed(flag.name) == typed || typed == std::string{'-', flag.letter})
      refuse("this command does not take {}", typed);
    if (flag.is_for(command)) known.push_back(dashed(flag.name));
  }
  refuse_unknown("flag", typed, known);
}

std::vector<po::option> parse(const std::vector<std::string>& arguments, Command command) {
  namespace style = po::command_line_style;
  const po::options_description described = description(command);
  try {
    // A prefix is not taken for a flag, since a later flag could make it ambiguous.
    return po::command_line_parser(arguments)
        .options(described)
        .style(style::default_style & ~style::allow_guessing)
        .allow_unregistered()
        .run()
        .options;
  } catch (const po::error& error) {
    refuse("{}", printable(error.what()));
  }
}

std::string shell_word(const std::string& word) {
  const auto safe = [](char c) {
    return is_letter(c) || is_digit(c) || has_part("-_./:,=+", {&c, 1});
  };
  if (!word.empty() && std::ranges::all_of(word, safe)) return word;
  std::string quoted = "'";
  for (const char c : word) quoted += c == '\'' ? "'\\''" : std::string(1, c);
  return quoted + "'";
}

}  // namespace

std::string command_line(const std::vector<std::string>& words) {
  std::string line = "batchsim";
  for (std::size_t i = 0; i < words.size(); ++i) {
    const std::string& word = words[i];
    if (word == "--jobs" || word == "-j") {
      ++i;
    } else if (!word.starts_with("--jobs=") && !word.starts_with("-j")) {
      line += " " + shell_word(word);
    }
  }
  return line;
}

Options::Options(const std::vector<std::string>& arguments, Command command) {
  for (const po::option& option : parse(arguments, command)) {
    if (option.unregistered) refuse_flag(option.original_tokens[0], command);
    const std::string value = option.value.empty() ? "true" : option.value[0];
    if (option.position_key >= 0) {
      if (!takes_file(command)) refuse("unexpected argument {}", quote(value));
      values_["file"].push_back(value);
      continue;
    }
    check_value(option);
    if (has(option.string_key) &&
        !std::ranges::find(all_flags(), option.string_key, &Flag::name)->repeats) {
      refuse("{} is given twice", dashed(option.string_key));
    }
    values_[option.string_key].push_back(value);
  }
}

std::vector<std::string> Options::all(std::string_view flag) const {
  const auto found = values_.find(flag);
  return found == values_.end() ? std::vector<std::string>() : found->second;
}

std::optional<std::string> Options::get(std::string_view flag) const {
  return has(flag) ? std::optional(all(flag)[0]) : std::nullopt;
}

std::map<std::string, std::vector<std::string>> Options::keys() const {
  std::map<std::string, std::vector<std::string>> keys;
  for (const Flag& flag : all_flags()) {
    if (!flag.key.empty() && has(flag.name)) keys.emplace(flag.key, all(flag.name));
  }
  return keys;
}

std::string describe_flags(Command command) {
  po::options_description all(line_width);
  std::string_view group;
  for (const Flag& flag : all_flags()) {
    if (flag.is_for(command) && std::exchange(group, flag.group) != flag.group)
      all.add(description(command, group));
  }
  std::ostringstream text;
  text << all;
  return text.str();
}

std::string spell_flag(std::string_view key, std::string_view value) {
  const auto flag = std::ranges::find(all_flags(), key, &Flag::key);
  if (flag == all_flags().end()) return std::string(key);
  if (value.empty()) return dashed(flag->name);
  return fmt::format(
      "{} {}", flag->letter != 0 ? std::string{'-', flag->letter} : dashed(flag->name),
      key == "rules.open" && is_one_of(value.substr(0, 3), "Mon Tue Wed Thu Fri Sat Sun")
          ? fmt::format("'{}'", value)
          : std::string(value));
}

}  // namespace batchsim::cli
