// Settings that, between them, use every feature of a dock.
#pragma once

#include <map>
#include <string>
#include <vector>

namespace batchsim::test {

using DockKeys = std::map<std::string, std::vector<std::string>>;

inline std::vector<DockKeys> docks_with_each_feature() {
  const std::string files = SOURCE_DIR "/tests/tools/files/";
  const DockKeys fleet{{"fleet", {"2"}}, {"round_trip", {"2"}}};
  const DockKeys route{{"trip_cost", {"5"}}};
  const std::vector<DockKeys> rules{
      {},
      {{"rules.open", {"0-3"}}, {"rules.period", {"5"}}},
      {{"rules.capacity", {"4"}}},
      {{"rules.capacity", {"9"}}, {"orders.load_column", {"load"}}},
      {{"rules.ready_after", {"0.5"}}, {"priority", {"express=5"}}},
      {{"rules.max_wait", {"3"}}, {"late_fine", {"4"}}, {"late_cost", {"1"}}},
      {{"orders.due_column", {"due"}}, {"late_fine", {"4"}}},
      {{"rules.lanes", {files + "lanes.csv"}}}};
  std::vector<DockKeys> all{
      {{"rules.max_wait", {"3"}}},
      {{"rules.max_wait", {"3"}}, {"trip_cost", {"5"}}},
      {{"rules.max_wait", {"3"}}, {"fleet", {"1"}}, {"round_trip", {"4"}}, {"hire_cost", {"9"}}},
      {{"fleet", {"1"}}, {"round_trip", {"2"}}, {"trip_cost", {"5"}}},
      {{"tariff", {files + "card.csv"}}},
      {{"tariff", {files + "card.csv"}}, {"fleet", {"2"}}, {"round_trip", {"2"}}},
      {{"window", {"next"}}}};
  for (const DockKeys& vehicles : {DockKeys(), fleet, route}) {
    for (const DockKeys& rule : rules) all.emplace_back(rule).merge(DockKeys(vehicles));
  }
  return all;
}

}  // namespace batchsim::test
