// The scenarios behind docs/paper.md.
#include <algorithm>

#include "support/shell.hpp"

namespace batchsim::test {
namespace {

Json optimum(const std::string& name) {
  return Shell().json("optimum scenarios/" + name + ".toml");
}

/// One field of each object in a list.
Json column(const Json& rows, const std::string& field) {
  Json values = Json::array();
  for (const Json& row : rows) values.push_back(row.at(field));
  return values;
}

}  // namespace

TEST_CASE("the three algorithms are not optimal at T = D") {
  const auto check = [](const std::string& name, const std::vector<int>& costs, int best) {
    const Json rows = Shell().rows("run scenarios/paper/" + name + ".toml");
    CHECK(column(rows, "cost") == Json(costs));
    CHECK(rows[0]["optimum"] == best);
  };
  check("alg0-not-optimal", {8}, 7);
  check("alg1-not-optimal", {11}, 10);
  check("alg2-not-optimal", {7}, 6);
  check("steady-stream", {499'600, 50'545, 13'676}, 13'645);
}

TEST_CASE("a window of D does not settle the first delivery") {
  CHECK(optimum("paper/window-short")["schedule"][0]["time"] == 0);
  CHECK(optimum("paper/window-long")["schedule"][0]["time"] == 7);
}

TEST_CASE("a terminal point is judged by its own orders") {
  CHECK(column(optimum("paper/pending-count")["schedule"], "time") == Json{0, 14});
}

TEST_CASE("kappa belongs to Algorithm 2 and mu to Algorithm 1") {
  const Json best = optimum("paper/steady-stream");
  CHECK(best["kappa"] == 13);
  CHECK(best["mu"] == 101);
  const auto first_batch = [](const std::string& policy) {
    const Shell shell;
    shell.out("run scenarios/paper/steady-stream.toml --log l.jsonl -p " + policy);
    const std::vector<Json> log = json_lines(shell.read("l.jsonl"));
    return std::ranges::find_if(log, [](const Json& line) { return line["action"] == "deliver"; })
        ->at("pending");
  };
  CHECK(first_batch("alg2") == 13 + 1);
  CHECK(first_batch("alg1") == 101);
}

TEST_CASE("rho of the canonical batches are long") {
  CHECK(column(optimum("paper/long-batches")["schedule"], "orders") == Json{4, 3, 3});
}

TEST_CASE("an optimum need not deliver at the end of a terminal block") {
  const Json best = optimum("paper/terminal-block");
  CHECK(best["cost"] == 49);
  CHECK(column(best["schedule"], "time") == Json{4, 12});
  CHECK(Shell().rows("run scenarios/paper/terminal-block.toml")[0]["cost"] == 71);
}

TEST_CASE("the textbook and two-stage cases have their known optima") {
  CHECK(optimum("lot-sizing")["cost"] == 1380);
  CHECK(optimum("two-stage")["cost"] == 29);
  CHECK(Shell().json("optimum scenarios/two-stage.toml --sequencing srpt")["cost"] == 29);
  CHECK(Shell().rows("run scenarios/two-stage.toml --sequencing spt -p alg2")[0]["cost"] == 36);
}

TEST_CASE("optimum solves a trillion homogeneous points") {
  const Shell shell;
  shell.write("s.toml",
              "delivery_cost = 10\n[orders]\ngenerator = 'homogeneous'\ninterval = 1\npoints = "
              "1_000_000_000_000\n");
  CHECK(shell.json("optimum s.toml")["cost"] == 4e12);
}

}  // namespace batchsim::test
