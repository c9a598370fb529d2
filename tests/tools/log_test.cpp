#include <algorithm>

#include "support/shell.hpp"

namespace batchsim::test {
namespace {

struct Logged {
  Json row;
  std::vector<Json> lines;
};

Logged run_logged(const std::string& arguments) {
  const Shell shell;
  const Json row = shell.rows("run --log l.jsonl " + arguments)[0];
  return {row, json_lines(shell.read("l.jsonl"))};
}

}  // namespace

TEST_CASE("each policy's cost follows from its log and the orders") {
  const Shell shell;
  shell.write("s.toml",
              "delivery_cost = 7\nlookahead = 2\n[orders]\ngenerator = 'bursty'\nrate = 1\ncount = "
              "200\nmean_size = 2\n");
  const Json orders = shell.rows("generate s.toml");
  for (const Json& type : shell.rows("policies")) {
    if (type["knows_horizon"] == true || type["needs_forecast"] == true) continue;
    const Json row =
        shell.rows("run s.toml --log l.jsonl -p " + type["name"].get<std::string>())[0];
    double cost = 0;
    auto order = orders.begin();
    for (const Json& line : json_lines(shell.read("l.jsonl"))) {
      if (line["action"] != "deliver") continue;
      for (cost += 7; order != orders.end() && order->at("time") <= line["time"]; ++order) {
        cost += order->at("count").get<double>() *
                (line["time"].get<double>() - order->at("time").get<double>());
      }
    }
    CHECK(order == orders.end());
    CHECK(cost == doctest::Approx(row["cost"].get<double>()).epsilon(1e-9));
  }
}

TEST_CASE("the log shows each phase's cost and bound") {
  for (const std::string name : {"poisson", "hard-to-certify"}) {
    const auto [row, lines] = run_logged("scenarios/" + name + ".toml -p certified");
    double costs = 0;
    double bounds = 0;
    for (const Json& line : lines) {
      if (line["phase_cost"].is_null()) continue;
      costs += line["phase_cost"].get<double>();
      bounds += line["phase_bound"].get<double>();
      REQUIRE(line["phase_cost"] <=
              row["guarantee"].get<double>() * line["phase_bound"].get<double>() + 1e-4);
    }
    CHECK(costs == doctest::Approx(row["cost"].get<double>()).epsilon(1e-9));
    CHECK(bounds <= row["optimum"]);
  }
}

TEST_CASE("the log has dates if the input has") {
  CHECK(run_logged("scenarios/warehouse.toml")
            .lines[0]["time"]
            .get<std::string>()
            .starts_with("2026-03-"));
}

TEST_CASE("the log shows the machine's starts and completions") {
  Json events;
  for (const Json& line : run_logged("scenarios/two-stage.toml -p alg2 --sequencing srpt").lines) {
    if (line["woke"] == "machine" && line["order"] == 1)
      events.push_back({line["time"], line["action"]});
  }
  CHECK(events == Json{{0, "start"}, {1, "preempt"}, {3, "start"}, {9, "complete"}});
}

}  // namespace batchsim::test
