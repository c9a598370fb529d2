#include "cli/invocation.hpp"

#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <iostream>

#include "base/decimal.hpp"
#include "base/error.hpp"
#include "base/text.hpp"
#include "cli/progress.hpp"
#include "library/output_file.hpp"
#include "library/query.hpp"
#include "scenario/scenario_file.hpp"

namespace batchsim::cli {
namespace {

Files files_of(const std::vector<std::string>& words, const Options& options) {
  const std::string file = options.get("file").value_or("");
  Files files{.results = options.get("output").value_or("-"),
              .log = options.get("log"),
              .schedule = options.get("schedule"),
              .scenario = options.get("save"),
              .report = options.get("report"),
              .chart = options.get("plot"),
              .title = fmt::format("batchsim {} {}", words[0], file.substr(file.rfind('/') + 1)),
              .command = command_line(words),
              .orders = options.get("orders")};
  if (const auto name = options.get("format"))
    files.format =
        parse_choice<Format, 5>("format", *name, {"table", "csv", "json", "xlsx", "latex"});
  return files;
}

/// Gives the choice that the user types the number of, or null if the user gives up.
const Choice* ask(const library::Question& question, const Query& query) {
  std::string text = "\n" + question.text + "\n";
  for (std::size_t i = 0; i < question.choices.size(); ++i) {
    const Choice& choice = question.choices[i];
    text += fmt::format("  {}) {}{}\n", i + 1, library::spelt(query, choice),
                        choice.hint.empty() ? "" : "  (" + choice.hint + ")");
  }
  say(text);
  for (std::string line;;) {
    say("Type a number, or only Enter to stop: ");
    if (!std::getline(std::cin, line) || trim(line).empty()) return nullptr;
    for (std::size_t i = 0; i < question.choices.size(); ++i) {
      if (trim(line) == std::to_string(i + 1)) return &question.choices[i];
    }
  }
}

}  // namespace

void invoke(Command command, const std::vector<std::string>& words, const Options& options,
            Query query) {
  query.file = options.get("file").value_or("");
  query.keys = options.keys();
  if (const std::vector<std::string> files = options.all("file"); files.size() > 1) {
    if (std::ranges::any_of(files, is_scenario))
      refuse("a scenario names its own orders, so give no other file beside it");
    query.keys["orders.file"] = files;
  }
  query.plugins = options.all("plugin");
  if (const auto jobs = options.get("jobs"))
    query.jobs =
        static_cast<int>(in_context("--jobs", [&] { return parse_count(*jobs, 1, 1'000'000); }));
  query.spell = spell_flag;
  query.lists_all_policies = options.has("all");
  query.files = files_of(words, options);

  Progress progress;
  if (query.cluster.rank == 0) {
    query.on_progress = [&](std::size_t done, std::size_t total) { progress.update(done, total); };
    query.on_note = [](const std::string& note) { say("batchsim: " + note + "\n"); };
  }
  const bool may_ask =
      command == Command::init && isatty(STDIN_FILENO) != 0 && isatty(STDERR_FILENO) != 0;
  for (;;) {
    try {
      perform(command, query);
      return;
    } catch (const library::Question& question) {
      const Choice* const choice =
          may_ask && !question.choices.empty() ? ask(question, query) : nullptr;
      if (choice == nullptr) throw;
      query.keys[choice->key] = choice->values;
    }
  }
}

void say(std::string_view text) try {
  library::OutputFile errors("/dev/fd/2");
  errors.write(text);
  errors.finish();
} catch (const std::system_error&) {
  return;  // There is nowhere left to report it.
}

}  // namespace batchsim::cli
