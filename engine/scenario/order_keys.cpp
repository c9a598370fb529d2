#include "scenario/order_keys.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "base/text.hpp"
#include "scenario/settings.hpp"

namespace batchsim {
namespace {

constexpr std::string_view orders_prefix = "orders.";

/// A source's keys, separated by spaces.
struct Keys {
  std::string name;
  std::string needed;
  std::string optional;
};

Keys generator_keys(Process process) {
  // By process: what it needs, and what else it takes.
  constexpr std::array<std::array<const char*, 2>, 6> own{{{"rate count", ""},
                                                           {"interval points", ""},
                                                           {"rate count", " burst intensity"},
                                                           {"rate count", " shape"},
                                                           {"rates count", " period"},
                                                           {"steps distribution", ""}}};
  const auto& [needed, optional] = own.at(static_cast<std::size_t>(process));
  return {
      fmt::format("the generator {}", name_of(process, process_names)),
      fmt::format("generator {}", needed),
      process == Process::steps
          ? "processing mean_processing"
          : fmt::format("size mean_size processing mean_processing lanes lane_shares{}", optional)};
}

/// The keys of [orders] that have flags are those of a table.
bool is_table_key(std::string_view key) {
  return key.starts_with(orders_prefix) &&
         std::ranges::find(all_settings(), key, &SettingInfo::key)->commands != used_by::no_flag;
}

Keys source_keys(const Scenario& scenario) {
  if (scenario.has("orders.generator")) return generator_keys(scenario.generator.process);
  if (scenario.has("orders.times"))
    return {"a list of times", "times",
            "counts processing lanes loads priorities due shipped departure_gap"};
  if (!scenario.has("orders.file")) {
    for (const auto& [key, place] : scenario.places) {
      if (!key.starts_with(orders_prefix)) continue;
      const std::string name = key.substr(orders_prefix.size());
      const bool listed = is_one_of(name, "counts lanes loads priorities due shipped");
      refuse("{}: the key {} needs the key {} beside it", place, quote(name),
             is_table_key(key) ? "'file'"
             : listed          ? "'times'"
                               : "'generator'");
    }
    refuse("{}: there are no orders; give [orders] a file, a generator or times", scenario.path);
  }
  std::vector<std::string> names;
  for (const SettingInfo& setting : all_settings()) {
    if (is_table_key(setting.key)) names.emplace_back(setting.name());
  }
  return {"a table", "file", joined(names, " ")};
}

}  // namespace

void check_order_keys(const Scenario& scenario) {
  const Keys keys = source_keys(scenario);
  const auto has = [&](std::string_view key) {
    return scenario.has(fmt::format("{}{}", orders_prefix, key));
  };
  const auto place = [&](std::string_view key) {
    return scenario.places.at(fmt::format("{}{}", orders_prefix, key));
  };
  const std::string all = keys.needed + " " + keys.optional;
  const std::vector<std::string_view> allowed = split(all, " ");
  for (const auto& [key, where] : scenario.places) {
    if (key.starts_with(orders_prefix) &&
        std::ranges::count(allowed, key.substr(orders_prefix.size())) == 0) {
      refuse("{}: {} does not apply to {}, whose keys are: {}", where,
             quote(key.substr(orders_prefix.size())), keys.name, all);
    }
  }
  for (const std::string_view key : split(keys.needed, " ")) {
    if (!has(key)) refuse("{}: {} needs the key {}", place(allowed[0]), keys.name, quote(key));
  }
  if (has("lane_shares") && !has("lanes"))
    refuse("{}: the key 'lane_shares' needs the key 'lanes' beside it", place("lane_shares"));
  for (const std::string key : {"size", "processing"}) {
    if (has(key) && has("mean_" + key))
      refuse("{0}: give {1} or mean_{1}, not both", place(key), key);
  }
  for (const char* key : {"shipment_column", "shipped_at"}) {
    if (has(key) && !has("shipped_column"))
      refuse({"orders.shipped_column", "NAME"}, "{}: this needs to know when orders were shipped",
             place(key));
  }
  if (has("departure_gap") && !has("shipped_column") && !has("shipped"))
    refuse({"orders.shipped_column", "NAME"}, "{}: this needs to know when orders were shipped",
           place("departure_gap"));
  if (scenario.has("priority") && !has("priority_column") && !has("priorities"))
    refuse({"orders.priority_column", "NAME"}, "{}: the orders have no priorities",
           scenario.places.at("priority"));
  for (const char* key : {"load_column", "order_column"}) {
    if (scenario.table.load_per_order == true && !has(key))
      refuse({fmt::format("orders.{}", key), "NAME"},
             "{}: this setting needs both a load column and an order column", place("load_per"));
  }
  if (has("generator") && scenario.processing.size() > 1) {
    refuse("{}: a generator takes one processing time, not a list", place("processing"));
  }
  for (const auto& [key, list] : {std::pair("counts", &scenario.counts),
                                  {"processing", &scenario.processing},
                                  {"lanes", &scenario.lanes},
                                  {"loads", &scenario.loads},
                                  {"priorities", &scenario.priorities},
                                  {"due", &scenario.due},
                                  {"shipped", &scenario.shipped}}) {
    if (has("times") && has(key) && list->size() != scenario.times.size()) {
      refuse("{}: {} has {}, but times has {}", place(key), key,
             counted(std::ssize(*list), "value"), scenario.times.size());
    }
  }
}

}  // namespace batchsim
