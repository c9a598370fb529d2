#include "cli/invocation.hpp"

#include <algorithm>
#include <cstdio>

#include "cli/output_file.hpp"
#include "cli/progress.hpp"
#include "model/decimal.hpp"
#include "model/error.hpp"

namespace batchsim::cli {
namespace {

std::string shell_word(const std::string& word) {
  const auto safe = [](char c) {
    return is_letter(c) || is_digit(c) || has_part("-_./:,=+", {&c, 1});
  };
  if (!word.empty() && std::ranges::all_of(word, safe)) return word;
  std::string quoted = "'";
  for (const char c : word) quoted += c == '\'' ? "'\\''" : std::string(1, c);
  return quoted + "'";
}

/// Without --jobs, which changes no result and so must change no byte of a report.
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

Format result_format(Command command, const Options& options) {
  if (const auto name = options.get("format"))
    return parse_choice<Format, 3>("format", *name, {"table", "csv", "json"});
  const std::string path = lower_case(options.get("output").value_or(""));
  if (path.ends_with(".json")) return Format::json;
  return path.ends_with(".csv") || command == Command::generate ? Format::csv : Format::table;
}

/// For `--log` and `--schedule`.
Format stream_format(const std::string& path, Format results) {
  const std::string name = lower_case(path);
  const bool json = name.ends_with(".jsonl") || name.ends_with(".ndjson") ||
                    name.ends_with(".json") || (!name.ends_with(".csv") && results == Format::json);
  return json ? Format::json : Format::csv;
}

std::vector<std::string> output_paths(const Options& options) {
  std::vector<std::string> paths{options.get("output").value_or("-")};
  for (const char* flag : {"log", "schedule", "save", "report", "plot"}) {
    if (const auto path = options.get(flag)) paths.push_back(*path);
  }
  return paths;
}

}  // namespace

void invoke(Command command, const std::vector<std::string>& words, const Options& options,
            const Cluster& cluster) {
  const Format format = result_format(command, options);
  const auto jobs = options.get("jobs");
  Query query{
      .file = options.get("file").value_or(""),
      .keys = options.keys(),
      .plugins = options.all("plugin"),
      .report = options.has("report") || (command == Command::frontier && options.has("plot")),
      .jobs = jobs ? static_cast<int>(
                         in_context("--jobs", [&] { return parse_count(*jobs, 1, 1'000'000); }))
                   : 0,
      .cluster = cluster,
      .spell = spell_flag};
  if (options.has("log")) query.log = [](std::string_view) {};  // All ranks have to plan alike.
  if (cluster.rank > 0) return void(perform(command, query));

  Outputs outputs;
  Progress progress;
  query.on_progress = [&](std::size_t done, std::size_t total) { progress.update(done, total); };
  query.on_note = [](const std::string& note) {
    std::fputs(("batchsim: " + note + "\n").c_str(), stderr);
  };
  OutputFile* log = nullptr;
  query.on_inputs = [&](const std::vector<std::string>& inputs) {
    check_outputs(output_paths(options), inputs);
  };
  if (const auto path = options.get("log")) {
    query.log_format = stream_format(*path, format);
    query.log = [&, path](std::string_view text) {
      (log != nullptr ? log : log = &outputs.open(*path))->write(text);
    };
  }
  const Answer answer = perform(command, query);

  const auto writer = [&](const std::string& path) -> Writer {
    return [file = &outputs.open(path)](std::string_view text) { file->write(text); };
  };
  if (const auto path = options.get("schedule"))
    answer.write_schedule(writer(*path), stream_format(*path, format));
  if (const auto path = options.get("save")) writer (*path)(answer.scenario());
  if (const auto path = options.get("report")) {
    const std::string title =
        fmt::format("batchsim {} {}", words[0], query.file.substr(query.file.rfind('/') + 1));
    writer (*path)(answer.report(title, command_line(words)));
  }
  if (const auto path = options.get("plot")) writer (*path)(answer.chart());
  answer.write(writer(options.get("output").value_or("-")), format);
  outputs.publish();
}

}  // namespace batchsim::cli
