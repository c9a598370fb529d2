#include "cli/options.hpp"

#include <algorithm>
#include <boost/program_options.hpp>
#include <sstream>

#include "cli/flags.hpp"
#include "tables/encoding.hpp"
#include "scenario/settings.hpp"
#include "model/text.hpp"

namespace batchsim::cli {
namespace {

namespace po = boost::program_options;

bool taken(const Flag& flag, unsigned groups) {
  return flag.groups == 0 || (flag.groups & groups) != 0;
}
std::string dashed(std::string_view name) { return fmt::format("--{}", name); }

po::options_description description(unsigned groups) {
  constexpr unsigned line_width = 96;
  po::options_description described("Options", line_width);
  for (const Flag& flag : flags) {
    if (!taken(flag, groups)) continue;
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

[[noreturn]] void refuse_flag(std::string_view typed, unsigned groups) {
  typed = typed.substr(0, typed.starts_with("--") ? typed.find('=') : 2);
  std::vector<std::string> known;
  for (const Flag& flag : flags) {
    if (dashed(flag.name) == typed || typed == std::string{'-', flag.letter})
      refuse("this command does not take {}", typed);
    if (taken(flag, groups)) known.push_back(dashed(flag.name));
  }
  refuse_unknown("flag", typed, known);
}

std::vector<po::option> parse(const std::vector<std::string>& arguments, unsigned groups) {
  namespace style = po::command_line_style;
  const po::options_description described = description(groups);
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

}  // namespace

Options::Options(const std::vector<std::string>& arguments, unsigned groups) {
  for (const po::option& option : parse(arguments, groups)) {
    if (option.unregistered) refuse_flag(option.original_tokens[0], groups);
    const std::string value = option.value.empty() ? "true" : option.value[0];
    if (option.position_key >= 0) {
      if (has("file") || (groups & takes::file) == 0)
        refuse("unexpected argument {}", quote(value));
      values_["file"] = {value};
      continue;
    }
    if (has(option.string_key) &&
        !std::ranges::find(flags, option.string_key, &Flag::name)->repeats) {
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

Count Options::count(std::string_view flag, Count least, Count most, Count otherwise) const {
  return has(flag)
             ? in_context(dashed(flag), [&] { return parse_count(all(flag)[0], least, most); })
             : otherwise;
}

void Options::override_settings(Scenario& scenario) const {
  for (const Flag& flag : flags) {
    if (flag.key.empty() || !has(flag.name)) continue;
    Entries entries;
    for (const std::string& value : all(flag.name))
      entries.push_back({to_utf8(value), dashed(flag.name)});
    apply_setting(scenario, flag.key, entries, dashed(flag.name));
  }
}

std::string describe_flags(unsigned groups) {
  std::ostringstream text;
  text << description(groups);
  return text.str();
}

std::string with_remedy(const std::string& text, const Remedy& remedy) {
  if (remedy.key.empty()) return text;
  const auto* flag = std::ranges::find(flags, remedy.key, &Flag::key);
  const std::string name = flag->letter != 0 ? std::string{'-', flag->letter} : dashed(flag->name);
  return fmt::format("{}; {}", text,
                     remedy.value.empty() ? name + " goes on past such rows"
                                          : fmt::format("set {} {}", name, remedy.value));
}

}  // namespace batchsim::cli
