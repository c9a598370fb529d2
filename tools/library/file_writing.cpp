#include "library/file_writing.hpp"

#include <filesystem>

#include "base/error.hpp"
#include "base/text.hpp"

namespace batchsim::library {
namespace {

/// Refuses a name that promises a format other than `written`, which are endings.
void check_ending(const std::optional<std::string>& path, std::string_view what,
                  std::string_view written) {
  constexpr std::string_view promising =
      "bz2 doc docx eps gif gz htm html jpeg jpg numbers ods odt parquet pdf png pptx ps svg tex "
      "webp "
      "xls xlsb xlsm xlsx xml xz zip zst";
  const std::string name =
      lower_case(std::filesystem::path(path.value_or("")).extension().string());
  if (name.empty() || !is_one_of(name.substr(1), promising) || is_one_of(name.substr(1), written))
    return;
  std::vector<std::string> endings;
  for (const std::string_view ending : split(written, " "))
    endings.push_back(fmt::format(".{}", ending));
  refuse("{}: {} cannot be written as {}; name it {}", printable(path.value_or("")), what, name,
         joined(endings, " or "));
}

}  // namespace

FileWriting::FileWriting(Command command, const Query& query,
                         const std::vector<std::string>& inputs)
    : command_(command), query_(query) {
  const Files& files = query.files;
  std::vector<std::string> paths;
  for (const auto& path : {files.results, files.log, files.schedule, files.scenario, files.report,
                           files.chart, files.orders}) {
    if (path) paths.push_back(*path);
  }
  if (query.cluster.rank == 0) check_outputs(paths, inputs);
  check_ending(files.results, "a table", "csv json xlsx tex txt");
  check_ending(files.schedule, "a schedule", "csv jsonl xlsx");
  check_ending(files.orders, "a list of orders", "csv jsonl xlsx");
  check_ending(files.log, "a log", "csv jsonl");
  command == Command::bounds ? check_ending(files.scenario, "a strategy", "json")
                             : check_ending(files.scenario, "a scenario", "toml");
  check_ending(files.report, "a report", "html htm");
  check_ending(files.chart, "a chart", "svg tex");
  if (query.log_format == Format::xlsx) refuse("a log cannot be written as a workbook");
  if (files.format && files.format != Format::xlsx &&
      lower_case(files.results.value_or("")).ends_with(".xlsx"))
    refuse("{}: that is the name of a workbook, and another format is asked for",
           printable(files.results.value_or("")));
}

bool FileWriting::needs_report() const {
  return query_.report || query_.files.report ||
         (command_ == Command::frontier && query_.files.chart);
}

Writer FileWriting::log() {
  if (!query_.files.log) return query_.log;
  return [this](std::string_view text) {
    if (!log_file_) log_file_ = open(query_.files.log.value_or(""));
    log_file_(text);
    if (query_.log) query_.log(text);
  };
}

Format FileWriting::log_format() const {
  return query_.files.log ? stream_format(*query_.files.log) : query_.log_format;
}

void FileWriting::finish(const Answer& answer) {
  if (query_.cluster.rank > 0) return;
  const Files& files = query_.files;
  if (files.schedule) answer.write_schedule(open(*files.schedule), stream_format(*files.schedule));
  if (files.orders) answer.write_orders(open(*files.orders), stream_format(*files.orders));
  if (files.scenario) open (*files.scenario)(answer.scenario());
  if (files.report) open (*files.report)(answer.report(files.title, files.command));
  if (const auto& path = files.chart)
    open (*path)(lower_case(*path).ends_with(".tex") ? answer.chart_for_latex() : answer.chart());
  if (files.results) answer.write(open(*files.results), result_format());
  outputs_.publish();
}

Writer FileWriting::open(const std::string& path) {
  return [file = &outputs_.open(path)](std::string_view text) { file->write(text); };
}

Format FileWriting::result_format() const {
  if (query_.files.format) return *query_.files.format;
  const std::string path = lower_case(query_.files.results.value_or(""));
  if (path.ends_with(".json")) return Format::json;
  if (path.ends_with(".xlsx")) return Format::xlsx;
  if (path.ends_with(".tex")) return Format::latex;
  return path.ends_with(".csv") || command_ == Command::generate ? Format::csv : Format::table;
}

/// For a log, a schedule or a list of orders.
Format FileWriting::stream_format(const std::string& path) const {
  const std::string name = lower_case(path);
  if (name.ends_with(".xlsx")) return Format::xlsx;
  const bool json = name.ends_with(".jsonl") || name.ends_with(".ndjson") ||
                    name.ends_with(".json") ||
                    (!name.ends_with(".csv") && result_format() == Format::json);
  return json ? Format::json : Format::csv;
}

}  // namespace batchsim::library
