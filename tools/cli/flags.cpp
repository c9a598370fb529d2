#include "cli/flags.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "scenario/settings.hpp"

namespace batchsim::cli {
namespace {

struct Group {
  std::string_view title;
  std::string_view names;
  std::string_view table = "?";  // The group also gets this table's keys that no group names.
};

constexpr auto groups = std::to_array<Group>({
    {"Common",
     "delivery-cost delay-cost lookahead policy lane-column shipped-column open capacity "
     "target-wait now report output help"},
    {"The study", "", ""},
    {"The dock", "", "rules."},
    {"Prices",
     "break-even delay-shape trip-cost priority tariff tariff-sheet tariff-column tariff-where"},
    {"Vehicles and fines",
     "fleet round-trip time-per-load wait-ends hire-cost vehicle-cost late-fine late-cost"},
    {"What if", "vary volume from to"},
    {"Columns of the orders", "", "orders."},
    {"Reading a file",
     "sheet encoding date-order year time-format decimal separator unpacked-limit skip-bad-rows"},
    {"Output", "format all by-lane costs percentiles log schedule orders save plot version"},
});

std::vector<Flag> in_groups(std::vector<Flag> flags) {
  std::vector<Flag> sorted;
  const auto is_named = [](const Flag& flag) {
    return std::ranges::any_of(
        groups, [&](const Group& group) { return is_one_of(flag.name, group.names); });
  };
  for (const Group& group : groups) {
    for (const std::string_view name : split(group.names, " ")) {
      const auto named = std::ranges::find(flags, name, &Flag::name);
      if (named != flags.end()) sorted.emplace_back(*named).group = group.title;
    }
    for (const Flag& flag : flags) {
      if (!is_named(flag) && flag.key.substr(0, flag.key.find('.') + 1) == group.table)
        sorted.emplace_back(flag).group = group.title;
    }
  }
  return sorted;
}

}  // namespace

/// Scripts rely on these names: add to them, and never change one.
const std::vector<Flag>& all_flags() {
  static const std::vector<Flag> flags = [] {
    using namespace used_by;
    std::vector<Flag> list;
    for (const SettingInfo& setting : all_settings()) {
      if (setting.commands == no_flag) continue;
      std::string name(setting.key == "policies" ? "policy" : setting.name());
      std::ranges::replace(name, '_', '-');
      list.push_back({name, setting.letter, setting.value, setting.commands, setting.help,
                      setting.list(), setting.key});
    }
    constexpr unsigned every = ~0U;
    list.insert(
        list.end(),
        {{"plugin", 0, "FILE", deciders | bit(Command::policies),
          "load policies from a shared library; repeatable", true},
         {"all", 0, "", bit(Command::policies), "list every policy, and not only the usual ones"},
         {"jobs", 'j', "N", all, "the number of threads (default: one for each core)"},
         {"format", 0, "FORMAT", every,
          "the format of the results: table, csv, json, xlsx or latex (default: by the ending of "
          "--output)"},
         {"output", 'o', "FILE", every,
          "write the results to this file, and not to standard output"},
         {"log", 0, "FILE", studies,
          "write every decision of the policies, with its reason, to a .csv or .jsonl file"},
         {"schedule", 0, "FILE", optimum,
          "write the optimum's deliveries to a .csv, .jsonl or .xlsx file"},
         {"save", 0, "FILE", used_by::worst | used_by::tradeoff | used_by::bounds,
          "save what was found: the plan or the worst input as a scenario, or a lower bound's "
          "certificate as JSON"},
         {"orders", 0, "FILE", studies | used_by::tradeoff,
          "write when each order left to a .csv, .jsonl or .xlsx file"},
         {"report", 0, "FILE", deciders, "write a self-contained HTML report"},
         {"plot", 0, "FILE", simulators | used_by::tradeoff,
          "write the main chart to an .svg file, or to a .tex file for pgfplots"},
         {"help", 'h', "", every, "show this help"},
         {"version", 0, "", every, "show the version"}});
    return in_groups(std::move(list));
  }();
  return flags;
}

}  // namespace batchsim::cli
