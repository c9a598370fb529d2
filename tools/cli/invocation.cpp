#include "cli/invocation.hpp"

#include <algorithm>
#include <cstdio>

#include "cli/plugins.hpp"
#include "scenario/scenario_file.hpp"
#include "model/text.hpp"
#include "registry.hpp"

namespace batchsim::cli {
namespace {

std::string shell_word(const std::string& word) {
  const auto safe = [](char c) {
    return is_letter(c) || is_digit(c) ||
           std::string_view("-_./:,=+").find(c) != std::string_view::npos;
  };
  if (!word.empty() && std::ranges::all_of(word, safe)) return word;
  std::string quoted = "'";
  for (const char c : word) quoted += c == '\'' ? "'\\''" : std::string(1, c);
  return quoted + "'";
}

}  // namespace

Invocation::Invocation(std::vector<std::string> words, Options options, const Team& team)
    : words_(std::move(words)),
      options_(std::move(options)),
      catalog_(policies::built_in()),
      workers_{static_cast<int>(options_.count("jobs", 1, 1'000'000, 0)), team} {
  if (writes())
    workers_.progress = [this](std::size_t done, std::size_t total) {
      progress_.update(done, total);
    };
  for (const std::string& path : options_.all("plugin")) load_plugin(path, catalog_);
  format();  // A misspelt one should not surface after hours of work.
}

Scenario Invocation::load(void (*defaults)(Scenario&)) const {
  Scenario scenario = options_.has("file") ? load_scenario(options_.all("file")[0]) : Scenario();
  if (scenario.policies.empty())
    scenario.policies = entries_of(policies::defaults(), "the default policies");
  if (defaults != nullptr) defaults(scenario);
  options_.override_settings(scenario);
  if (scenario.file == "-" && workers_.team.size > 1)
    refuse("several MPI ranks cannot share standard input; name a file");

  std::vector<std::string> inputs = options_.all("plugin");
  for (const std::string& path : {scenario.path, scenario.file}) {
    if (!path.empty()) inputs.push_back(path);
  }
  std::vector<std::string> outputs{options_.get("output").value_or("-")};
  for (const char* flag : {"log", "schedule", "save", "report", "plot"}) {
    if (const auto path = options_.get(flag)) outputs.push_back(*path);
  }
  if (writes()) output::check_outputs(outputs, inputs);
  return scenario;
}

Orders Invocation::read_orders(const Scenario& scenario) {
  Orders orders(scenario);
  for (const Note& note : orders.notes())
    tell(notes_.emplace_back(with_remedy(note.text, note.remedy)));
  return orders;
}

void Invocation::tell(const std::string& note) const {
  if (writes()) std::fputs(fmt::format("batchsim: {}\n", note).c_str(), stderr);
}

output::Format Invocation::format(output::Format otherwise) const {
  using output::Format;
  if (const auto name = options_.get("format"))
    return parse_choice<Format>("format", *name, output::format_names);
  const std::string path = lower_case(options_.get("output").value_or(""));
  if (path.ends_with(".csv")) return Format::csv;
  return path.ends_with(".json") ? Format::json : otherwise;
}

output::Sink& Invocation::results() { return open(options_.get("output").value_or("-")); }

output::Encoding Invocation::encoding_for(const std::string& path) const {
  const std::string name = lower_case(path);
  const bool json = name.ends_with(".jsonl") || name.ends_with(".ndjson") ||
                    name.ends_with(".json") ||
                    (!name.ends_with(".csv") && format() == output::Format::json);
  return json ? output::Encoding::json_lines : output::Encoding::csv;
}

void Invocation::write(const report::Report& report) {
  if (const auto path = options_.get("report")) {
    const std::string file = options_.get("file").value_or("");
    const std::string title =
        fmt::format("batchsim {} {}", words_[0], file.substr(file.rfind('/') + 1));
    const std::string page = report.page({title, command_line(), notes_});
    open(*path).write(page);
  }
  if (const auto path = options_.get("plot"))
    open(*path).write(report.main_chart(report::full_width));
}

/// Without --jobs, which changes no result and so must change no byte of a report.
std::string Invocation::command_line() const {
  std::string line = "batchsim";
  for (std::size_t i = 0; i < words_.size(); ++i) {
    const std::string& word = words_[i];
    if (word == "--jobs" || word == "-j") {
      ++i;
    } else if (!word.starts_with("--jobs=") && !word.starts_with("-j")) {
      line += " " + shell_word(word);
    }
  }
  return line;
}

}  // namespace batchsim::cli
