// batchsim_describe FOLDER: writes there all that is made from the tables of commands and flags.
#include <fmt/format.h>

#include <boost/algorithm/string/replace.hpp>
#include <filesystem>
#include <fstream>
#include <iostream>

#include "base/text.hpp"
#include "cli/flags.hpp"
#include "cli/options.hpp"
#include "cli/verbs.hpp"
#include "registry.hpp"
#include "scenario/settings.hpp"

namespace batchsim::cli {
namespace {

using Words = std::vector<std::string>;

std::string escaped(std::string_view text, std::string_view special) {
  std::string result;
  for (const char c : text)
    result += has_part(special, {&c, 1}) ? std::string{'\\', c} : std::string{c};
  return result;
}

std::string usage_of(const Flag& flag) {
  return fmt::format("{}--{}{}{}", flag.letter != 0 ? fmt::format("-{}, ", flag.letter) : "",
                     flag.name, flag.value.empty() ? "" : " ", flag.value);
}

/// Empty if most commands take it.
std::string commands_with(const Flag& flag) {
  Words names;
  for (const Verb& verb : verbs) {
    if (flag.is_for(verb.command)) names.emplace_back(verb.name);
  }
  return 3 * names.size() > 2 * verbs.size() ? "" : joined(names, ", ");
}

std::string policy_names() {
  Words names;
  for (const PolicyType& type : policies::built_in().types) names.push_back(type.name);
  return joined(names, " ");
}

std::string settings_page() {
  std::string page = R"(# Flags and keys

<!-- The build writes this page to build/described. To change it, change batchsim/settings.hpp. -->

`--max-wait 24h` on the command line is `max_wait = "24h"` in a [scenario](scenarios.md), under `[rules]`, and
`max_wait="24h"` in [Python](../guides/python.md). Where no command is named, most take the flag;
`batchsim COMMAND --help` lists just those that one takes.
)";
  std::string_view group;
  for (const Flag& flag : all_flags()) {
    if (std::exchange(group, flag.group) != flag.group)
      page +=
          fmt::format("\n## {}\n\n| flag | key | meaning | commands |\n|---|---|---|---|\n", group);
    page += fmt::format("| `{}` | {} | {} | {} |\n", usage_of(flag),
                        flag.key.empty() ? "" : fmt::format("`{}`", flag.key),
                        escaped(flag.help, "*|<"), commands_with(flag));
  }
  page += "\n## Keys without a flag\n\n| key | meaning |\n|---|---|\n";
  for (const SettingInfo& setting : all_settings()) {
    if (setting.commands == used_by::no_flag)
      page += fmt::format("| `{}` | {} |\n", setting.key, setting.help);
  }
  return page;
}

std::string man_page() {
  const auto text = [](std::string_view plain) { return "\\&" + escaped(plain, "-"); };
  std::string page = fmt::format(R"(.TH BATCHSIM 1 "" "batchsim {}"
.nh
.ad l
.SH NAME
batchsim \- {}
.SH SYNOPSIS
.B batchsim
.I COMMAND
.RI [ FILE ]
.RI [ options ]
.SH DESCRIPTION
.I FILE
is a scenario if it ends in .toml, and otherwise one or more tables of orders.
Flags override the scenario. The manual is in share/doc/batchsim.
.SH COMMANDS
.TP
.B ui
{}; {} only prints its address
)",
                                 BATCHSIM_VERSION, purpose, ui_summary, text(ui_flag));
  for (const Verb& verb : verbs)
    page += fmt::format(".TP\n.B {0}\n{1}\n.br\n.I batchsim {0} {2}\n", verb.name,
                        text(verb.summary), text(verb.example));
  page += ".SH OPTIONS\n";
  std::string_view group;
  for (const Flag& flag : all_flags()) {
    if (std::exchange(group, flag.group) != flag.group) page += fmt::format(".SS {}\n", group);
    const std::string commands = commands_with(flag);
    page += fmt::format(".TP\n.B {}\n{}{}\n", text(usage_of(flag)), text(flag.help),
                        commands.empty() ? "" : "\n.br\nFor " + commands + ".");
  }
  return page +
         ".SH EXIT STATUS\n0 for success, 2 for bad usage or input, and 1 for any other failure.\n";
}

std::string bash_completion() {
  Words names{"ui"};
  std::string cases = fmt::format("    ui) words='{}' ;;\n", ui_flag);
  for (const Verb& verb : verbs) {
    Words flags;
    for (const Flag& flag : all_flags()) {
      if (flag.is_for(verb.command)) flags.push_back("--" + flag.name);
    }
    cases +=
        fmt::format("    {}) words='{}' ;;\n", names.emplace_back(verb.name), joined(flags, " "));
  }
  return fmt::format(
      R"(# Completion of batchsim for bash. Where it has nothing to offer, bash offers files.
_batchsim() {{
  local words=
  if ((COMP_CWORD == 1)); then
    words='{}'
  elif [[ $3 == -p || $3 == --policy ]]; then
    words='{}'
  elif [[ $2 == -* ]]; then
    case ${{COMP_WORDS[1]}} in
{}    esac
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$2")
}}
complete -o default -F _batchsim batchsim
)",
      joined(names, " "), policy_names(), cases);
}

std::string zsh_completion() {
  const auto quoted = [](const std::string& text) {
    return "'" + boost::replace_all_copy(text, "'", R"('\'')") + "'";
  };
  Words names{quoted(fmt::format("ui:{}", ui_summary))};
  std::string cases = fmt::format("  ui) _arguments '{}' '*:file:_files' ;;\n", ui_flag);
  for (const Verb& verb : verbs) {
    names.push_back(quoted(fmt::format("{}:{}", verb.name, verb.summary)));
    Words specs;
    for (const Flag& flag : all_flags()) {
      if (!flag.is_for(verb.command)) continue;
      const std::string offer = flag.value == "POLICY"                         ? "($policies)"
                                : flag.value == "FILE" || flag.value == "DAYS" ? "_files"
                                                                               : " ";
      const std::string rest =
          fmt::format("[{}]{}", escaped(flag.help, "[]:"),
                      flag.value.empty() ? "" : fmt::format(":{}:{}", flag.value, offer));
      specs.push_back(quoted(fmt::format("{}--{}{}{}", flag.repeats ? "*" : "", flag.name,
                                         flag.value.empty() ? "" : "=", rest)));
      if (flag.letter != 0)
        specs.push_back(quoted(fmt::format("{}-{}{}", flag.repeats ? "*" : "", flag.letter, rest)));
    }
    if (takes_file(verb.command)) specs.push_back(quoted("*:file:_files"));
    cases += fmt::format("  {}) _arguments {} ;;\n", verb.name, joined(specs, " \\\n    "));
  }
  return fmt::format(R"(#compdef batchsim
local -a verbs=({}) policies=({})
if ((CURRENT == 2)); then
  _describe command verbs
  return
fi
shift words
((CURRENT--))
case $words[1] in
{}esac
)",
                     joined(names, " "), policy_names(), cases);
}

void write(const std::filesystem::path& path, const std::string& text) {
  std::filesystem::create_directories(path.parent_path());
  std::ofstream file(path);
  file.exceptions(std::ios::failbit | std::ios::badbit);
  file << text << std::flush;
}

}  // namespace
}  // namespace batchsim::cli

int main(int count, char** words) try {
  using namespace batchsim::cli;
  if (count != 2) throw std::invalid_argument("name the folder to write to");
  const std::filesystem::path folder = words[1];
  write(folder / "settings.md", settings_page());
  write(folder / "batchsim.1", man_page());
  write(folder / "batchsim.bash", bash_completion());
  write(folder / "batchsim.zsh", zsh_completion());
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
