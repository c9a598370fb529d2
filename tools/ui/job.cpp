#include "ui/job.hpp"

#include "base/text.hpp"
#include "cli/options.hpp"
#include "library/answer.hpp"
#include "library/query.hpp"
#include "output/saved_scenario.hpp"
#include "scenario/settings.hpp"
#include "ui/built_in.hpp"

namespace batchsim::ui {
namespace {

std::string written(const Answer& answer, Format format) {
  std::string all;
  answer.write([&](std::string_view text) { all += text; }, format);
  return all;
}

Json json_of(const output::Table& table) {
  constexpr std::size_t most_rows = 500;
  Json columns = Json::array();
  for (const auto& [title, left] : table.columns)
    columns.push_back({{"title", title}, {"left", left}});
  return {{"caption", table.caption},
          {"columns", columns},
          {"notes", table.notes},
          {"all_rows", table.rows.size()},
          {"rows", std::span(table.rows).first(std::min(most_rows, table.rows.size()))}};
}

}  // namespace

Job::Job(const Json& request, Workspace& workspace)
    : workspace_(workspace),
      name_(request.at("command")),
      command_(parse_choice<Command>("command", name_, command_names)) {
  query_.file = request.value("file", "");
  if (!query_.file.empty()) workspace.check(query_.file);
  query_.keys = request.value("keys", decltype(query_.keys)());
  query_.stop = &stop_;
  query_.on_inputs = [&workspace](const std::vector<std::string>& files) {
    for (const std::string& file : files) workspace.check(file);
  };
  query_.on_progress = [this](std::size_t done, std::size_t all) {
    progress_ = static_cast<double>(done) / static_cast<double>(std::max<std::size_t>(all, 1));
  };
  Query logged = query_;
  logged.log_format = Format::json;
  if (request.value("log", false)) logged.log = [this](std::string_view text) { log_ += text; };
  answer_ = std::async(std::launch::async, [this, logged] { return perform(command_, logged); });
}

Job::~Job() {
  cancel();
  answer_.wait();
}

Json Job::status() const try {
  if (answer_.wait_for(std::chrono::milliseconds(200)) != std::future_status::ready)
    return {{"progress", progress_.load()}};
  const Answer& answer = answer_.get();
  const Answer::Content& content = answer.content();
  Json status{{"done", true},
              {"json", written(answer, Format::json)},
              {"notes", answer.notes()},
              {"log", log_},
              {"command_line", command_line()},
              {"tables", Json::array()},
              {"has_report", (used_by::deciders & used_by::bit(command_)) != 0},
              {"has_plan", content.plan || !content.scenario.empty()}};
  for (const output::Table& table :
       content.tables ? content.tables() : std::vector<output::Table>())
    status["tables"].push_back(json_of(table));
  if (const auto& spelt = content.caveat)
    status["caveat"] = {{"text", spelt->caveat.text},
                        {"key", spelt->caveat.mend.key},
                        {"value", spelt->caveat.mend.value}};
  if (content.report.main_chart) status["chart"] = answer.chart();
  constexpr double beside_its_table = 500;
  if (content.report.proposal_chart)
    status["proposal_chart"] = content.report.proposal_chart(beside_its_table);
  return status;
} catch (const Cancelled&) {
  return {{"done", true}, {"cancelled", true}};
} catch (const library::Question& question) {
  Json choices = Json::array();
  for (const auto& [key, values, hint] : question.choices)
    choices.push_back({{"key", key}, {"values", values}, {"hint", hint}});
  return {{"done", true},
          {"error", question.what()},
          {"question", question.text},
          {"choices", choices}};
} catch (const std::exception& error) {
  return {{"done", true}, {"error", error.what()}};
}

std::string Job::scenario_text(const Answer& answer) const {
  return workspace_.without_the_folder(output::scenario_as_run(answer.content().sources->scenario));
}

/// Where a setting has no flag, it names the scenario that the page offers beside it.
std::string Job::command_line() const {
  std::vector<std::string> words{name_};
  if (!query_.file.empty()) words.push_back(query_.file);
  for (const auto& [key, values] : query_.keys) {
    const std::string flag = cli::spell_flag(key, "");
    const auto setting = std::ranges::find(all_settings(), key, &SettingInfo::key);
    if ((setting->commands & used_by::bit(command_)) == 0)
      return cli::command_line({name_, "scenario.toml"});
    for (const std::string& value : values) {
      if (setting->type != SettingType::Switch) words.push_back(fmt::format("{}={}", flag, value));
      if (setting->type == SettingType::Switch && value == "true") words.push_back(flag);
    }
  }
  return cli::command_line(words);
}

std::string Job::download(std::string_view what) const {
  const Answer& answer = answer_.get();
  if (what == "scenario") return scenario_text(answer);
  if (what == "plan") return workspace_.without_the_folder(answer.scenario());
  if (what == "workbook") return written(answer, Format::xlsx);
  if (what != "report")
    refuse_unknown("download", what, {"scenario", "plan", "report", "workbook"});
  Query again = query_;
  again.repeats = &answer;
  again.report = true;
  again.on_progress = nullptr;
  return perform(command_, again)
      .report(fmt::format("batchsim {} {}", name_, query_.file), command_line());
}

Json catalogue(const Workspace& workspace) {
  Json all{{"file", workspace.first_file()},
           {"policies", written(perform(Command::policies, {}), Format::json)}};
  for (const SettingInfo& setting : all_settings()) {
    Json commands = Json::array();
    for (std::size_t i = 0; i < command_names.size(); ++i) {
      if ((setting.commands & (1U << i)) != 0) commands.push_back(command_names.at(i));
    }
    all["settings"][std::string(setting.key)] = {{"help", setting.help},
                                                 {"value", setting.value},
                                                 {"list", setting.list()},
                                                 {"commands", commands}};
  }
  return all;
}

}  // namespace batchsim::ui
