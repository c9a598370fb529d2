#include "scenario/order_keys.hpp"

#include <algorithm>

#include "model/error.hpp"
#include "model/text.hpp"

namespace batchsim {
namespace {

constexpr std::string_view prefix = "orders.";

/// A source's keys, separated by spaces.
struct Keys {
  std::string name;
  std::string needed;
  std::string optional;
};

Keys generator_keys(Process process) {
  // By process: what it needs, and what else it takes.
  constexpr std::array<std::array<const char*, 2>, 5> own{{{"rate count", ""},
                                                           {"interval points", ""},
                                                           {"rate count", " burst intensity"},
                                                           {"rate count", " shape"},
                                                           {"rates count", " period"}}};
  const auto& [needed, optional] = own.at(static_cast<std::size_t>(process));
  return {fmt::format("the generator {}", name_of(process, process_names)),
          fmt::format("generator {}", needed),
          fmt::format("size mean_size processing mean_processing{}", optional)};
}

Keys source_keys(const Scenario& scenario) {
  if (scenario.has("orders.generator")) return generator_keys(scenario.generator.process);
  if (scenario.has("orders.times")) return {"a list of times", "times", "counts processing lanes"};
  if (!scenario.has("orders.file")) {
    refuse("{}: there are no orders; give [orders] a file, a generator or times", scenario.path);
  }
  return {"a table", "file",
          "time_column count_column order_column lane_column processing_column date_order "
          "time_format decimal separator skip_bad_rows"};
}

}  // namespace

void check_order_keys(const Scenario& scenario) {
  const Keys keys = source_keys(scenario);
  const auto has = [&](std::string_view key) {
    return scenario.has(fmt::format("{}{}", prefix, key));
  };
  const auto place = [&](std::string_view key) {
    return scenario.places.at(fmt::format("{}{}", prefix, key));
  };
  const std::string all = keys.needed + " " + keys.optional;
  const std::vector<std::string_view> allowed = split(all, " ");
  for (const auto& [key, where] : scenario.places) {
    if (key.starts_with(prefix) && std::ranges::count(allowed, key.substr(prefix.size())) == 0) {
      refuse("{}: {} does not apply to {}, whose keys are: {}", where,
             quote(key.substr(prefix.size())), keys.name, all);
    }
  }
  for (const std::string_view key : split(keys.needed, " ")) {
    if (!has(key)) refuse("{}: {} needs the key {}", place(allowed[0]), keys.name, quote(key));
  }
  for (const std::string key : {"size", "processing"}) {
    if (has(key) && has("mean_" + key))
      refuse("{0}: give {1} or mean_{1}, not both", place(key), key);
  }
  if (has("generator") && scenario.processing.size() > 1) {
    refuse("{}: a generator takes one processing time, not a list", place("processing"));
  }
  for (const auto& [key, list] : {std::pair("counts", &scenario.counts),
                                  {"processing", &scenario.processing},
                                  {"lanes", &scenario.lanes}}) {
    if (has("times") && has(key) && list->size() != scenario.times.size()) {
      refuse("{}: {} has {}, but times has {}", place(key), key,
             counted(std::ssize(*list), "value"), scenario.times.size());
    }
  }
}

}  // namespace batchsim
