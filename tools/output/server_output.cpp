#include "output/server_output.hpp"

#include "base/text.hpp"

namespace batchsim::output {
namespace {

std::string delay_of(const HandRule& rule) {
  if (!rule.wait) return "0";
  return to_string(rule.wait->amount) +
         (rule.wait->unit ? fmt::format(" {}", name_of(*rule.wait->unit, unit_names)) : "");
}

/// Writes the sentences of an answer.
class ServerAnswer {
 public:
  ServerAnswer(const ScenarioRules& rules, const ServerSetting& setting, const WaitLimit& target)
      : scale_(rules.scale()),
        setting_(setting),
        target_(target),
        measure_((target.percentile ? "p" + to_string(*target.percentile) : "mean") + " " +
                 wait_word(rules)) {}

  std::vector<std::string> lines() const {
    const ServerRun& at_once = setting_.delays[0];
    std::vector<std::string> all;
    if (const auto& chosen = setting_.chosen) {
      const bool holds = chosen->meets(target_);
      all.push_back(holds ? fmt::format("For a {} of at most {}: {}.", measure_, time(target_.wait),
                                        advice(*chosen))
                          : fmt::format("The best rule for the first half of the trace misses the "
                                        "target of {} on the second: {}.",
                                        time(target_.wait), advice(*chosen)));
      all.push_back(fmt::format("This rule was chosen on the first {}. On the other {} {}",
                                counted(chosen->first.requests, "request"),
                                grouped(chosen->second.requests), result(*chosen)));
      if (holds && chosen->rule.wait)
        all.back() += fmt::format(" With no delay there would be {}.",
                                  counted(at_once.second.batches, "batch", "batches"));
    }
    const auto& other = setting_.in_hindsight;
    if (setting_.unlimited || (other && other->servers > at_once.servers))
      all.push_back(
          fmt::format("With {}, no queue delay that was tried keeps the {} within {} on both "
                      "halves of the trace. With no delay it "
                      "is {} on the first and {} on the second.",
                      counted(at_once.servers, "server"), measure_, time(target_.wait),
                      time(at_once.first.held_wait), time(at_once.second.held_wait)));
    if (other)
      all.push_back(
          fmt::format("{}: {}. This rule was chosen on the whole trace. On the second half {}",
                      other->servers > at_once.servers
                          ? fmt::format("{} would do", counted(other->servers, "server"))
                          : "Another rule meets the target on both halves",
                      advice(*other), result(*other)));
    if (const auto& most = setting_.unlimited)
      all.push_back(fmt::format(
          "More servers would not help: even if no request had to queue, it would be {}.",
          time(std::max(most->first.held_wait, most->second.held_wait))));
    return all;
  }

 private:
  std::string time(double value) const { return with_unit(value, scale_); }

  static std::string advice(const ServerRun& run) {
    const HandRule& rule = run.rule;
    return fmt::format(
        "start a batch {}{} ({})",
        rule.wait ? fmt::format("once its oldest request has waited {}", delay_of(rule))
                  : "as soon as a server is free",
        rule.orders ? fmt::format(", or once {} requests are queued", *rule.orders) : "",
        run.policy);
  }

  std::string result(const ServerRun& run) const {
    return fmt::format("it makes {}, with a {} of {}.",
                       counted(run.second.batches, "batch", "batches"), measure_,
                       time(run.second.held_wait));
  }

  const Scale& scale_;
  const ServerSetting& setting_;
  WaitLimit target_;
  std::string measure_;
};

}  // namespace

std::string wait_word(const ScenarioRules& rules) {
  return rules.has(Feature::waits_until_return) ? "latency" : "wait";
}

Record server_run_record(const ServerSetting& setting, const ServerRun& run) {
  return {{"policy", run.policy},
          {"fleet", run.servers},
          {"orders", run.second.requests},
          {"deliveries", run.second.batches},
          {"mean_wait", run.second.mean_wait},
          {"wait_p" + to_string(setting.percentile), run.second.high_wait},
          {"utilisation", run.busy},
          {"meets_target", setting.target ? Value(run.meets(*setting.target)) : Value()}};
}

Record server_record(const ServerSetting& setting) {
  const auto nested = [&](const std::optional<ServerRun>& run) {
    return run ? nest(server_run_record(setting, *run)) : Value();
  };
  const auto& enough = setting.in_hindsight ? setting.in_hindsight : setting.chosen;
  return {{"chosen", nested(setting.chosen)},
          {"in_hindsight", nested(setting.in_hindsight)},
          {"servers_needed", enough && !setting.unlimited ? Value(enough->servers) : Value()},
          {"overloaded", setting.overloaded}};
}

Table server_table(const Tradeoff& found, const ServerSetting& setting) {
  const ScenarioRules& rules = *found.rules;
  const auto unit = rules.scale().unit();
  const std::string word = wait_word(rules);
  std::vector<std::string> lines{
      "A longer queue delay makes fewer batches. Give a target, such as --target-wait p99=500ms, "
      "to "
      "be told the best rule."};
  if (setting.target) lines = ServerAnswer(rules, setting, *setting.target).lines();
  Table table{joined(lines, "\n")};
  for (const ServerRun& run : setting.delays) {
    table.add(
        {{"queue delay", delay_of(run.rule)},
         {"batches", run.second.batches},
         {"mean " + word, amount(run.second.mean_wait)},
         {fmt::format("p{} {}", to_string(setting.percentile), word), amount(run.second.high_wait)},
         {"busy", percent(run.busy)}});
  }
  for (Table::Column& column : table.columns) column.left = false;
  table.notes = {
      fmt::format("The table is for the second half of the requests, but busy is for "
                  "the whole trace.{}",
                  unit ? fmt::format(" Times are in {}.", name_of(*unit, unit_names)) : ""),
      "Rules: " + rules.description() + "."};
  return table;
}

}  // namespace batchsim::output
