#include "library/variation.hpp"

#include "base/text.hpp"
#include "report/variant_page.hpp"
#include "scenario/settings.hpp"

namespace batchsim::library {
namespace {

using output::Record;

constexpr std::size_t most_combinations = 1000;

/// By its key, its flag or the flag's letter.
const SettingInfo& setting_called(std::string name, Command command) {
  name.erase(0, name.find_first_not_of('-'));
  std::ranges::replace(name, '-', '_');
  if (name == "policy") name = "policies";
  std::vector<std::string> known;
  for (const SettingInfo& setting : all_settings()) {
    if (setting.key == "vary" ||
        (setting.commands != used_by::no_flag && (setting.commands & used_by::bit(command)) == 0))
      continue;
    if (name == setting.key || name == setting.name() || name == std::string{setting.letter})
      return setting;
    known.emplace_back(setting.name());
  }
  refuse_unknown("setting", name, known);
}

bool takes_numbers(const SettingInfo& setting) {
  return setting.type == SettingType::Number || setting.type == SettingType::Numbers ||
         setting.type == SettingType::Whole || setting.key == "orders.lanes";
}

output::Value shown_value(const SettingInfo& setting, const std::string& text) {
  if (text.empty()) return output::Null{};
  const auto number = takes_numbers(setting) ? read_decimal(text) : std::nullopt;
  return number ? output::Value(*number) : output::Value(text);
}

void add_to(Record& record, const Record& varied) {
  record.insert(record.begin(), {"varied", output::nest(varied)});
}

}  // namespace

std::vector<Combination> combinations_of(Command command, const Entries& vary) {
  std::vector<std::pair<const SettingInfo*, std::vector<std::string>>> axes;
  for (const Entry& entry : vary) {
    in_context(entry.place, [&] {
      const std::size_t sign = entry.text.find('=');
      if (sign == std::string::npos) refuse("write {} as KEY=VALUE", quote(entry.text));
      const SettingInfo* setting =
          &setting_called(std::string(trim(entry.text.substr(0, sign))), command);
      const auto axis =
          std::ranges::find_if(axes, [&](const auto& each) { return each.first == setting; });
      std::vector<std::string>& values =
          (axis != axes.end() ? *axis : axes.emplace_back(setting, std::vector<std::string>()))
              .second;
      const std::string_view written = trim(std::string_view(entry.text).substr(sign + 1));
      if (!takes_numbers(*setting)) values.emplace_back(written);
      for (const std::string_view item :
           takes_numbers(*setting) ? split(written, ",") : std::vector<std::string_view>())
        std::ranges::move(expand_range(item), std::back_inserter(values));
    });
  }
  std::vector<Combination> all(1);
  for (const auto& [setting, values] : axes) {
    if (all.size() * values.size() > most_combinations)
      refuse("{}: that is over the limit of {} combinations", vary[0].place,
             grouped(most_combinations));
    for (const Combination& earlier : std::exchange(all, {})) {
      for (const std::string& value : values) {
        Combination& next = all.emplace_back(earlier);
        if (!value.empty()) next.keys[std::string(setting->key)] = {value};
        next.varied.push_back({std::string(setting->name()), shown_value(*setting, value)});
      }
    }
  }
  return all;
}

Answer::Content side_by_side(Command command, const std::vector<Sources>& variants,
                             std::vector<Answer::Content> answers) {
  const auto shown = std::make_shared<std::vector<output::Variant>>();
  std::vector<Record> summaries;
  std::vector<output::Records> rows;
  std::optional<output::SpeltCaveat> caveat;
  for (std::size_t i = 0; i < variants.size(); ++i) {
    Answer::Content& answer = answers[i];
    const Record& varied = variants[i].varied;
    shown->push_back({varied, std::move(answer.outlines), variants[i].orders->scale().unit(),
                      variants[i].orders->rules()->vehicle_cost().has_value(),
                      output::lookahead_title(variants[i].orders->scale())});
    add_to(summaries.emplace_back(std::move(answer.summary)), varied);
    rows.emplace_back([own = std::move(answer.rows), varied](const output::Emit& emit) {
      own([&](Record record) {
        add_to(record, varied);
        emit(record);
      });
    });
    // A trade-off's caveat is only about its proposal, in whose place a hold is shown.
    if (!caveat && !answer.plan && answer.caveat) {
      caveat = answer.caveat;
      caveat->caveat.text.insert(0, fmt::format("With {}: ", shown->back().title()));
    }
  }
  return {.summary = {output::caveat_field(caveat),
                      {"variants", output::nest(output::list_of(output::with_all_fields(
                                       output::records_of(std::move(summaries)))))}},
          .rows = output::with_all_fields([rows](const output::Emit& emit) {
            for (const output::Records& some : rows) some(emit);
          }),
          .tables =
              [shown, caveat, command, costs = variants[0].scenario.shows_costs] {
                std::vector<output::Table> tables;
                if (command == Command::sweep)
                  tables.push_back(output::variant_ratio_table(*shown));
                if (command != Command::sweep || costs)
                  tables.push_back(output::variant_table(*shown));
                return output::after_any(caveat, tables);
              },
          .report = report::variant_report(shown, caveat, command == Command::sweep),
          .caveat = caveat};
}

}  // namespace batchsim::library
