#include "support/shell.hpp"

namespace batchsim::test {

TEST_CASE("every command has help with an example") {
  const Shell shell;
  for (const std::string command : {"run", "compare", "sweep", "optimum", "frontier", "worst",
                                    "generate", "policies", "tune"}) {
    CHECK(contains(shell.out(command + " --help"), "Example:\n  batchsim " + command));
  }
  CHECK(shell.out("--version").starts_with("batchsim 1."));
}

TEST_CASE("bad usage is refused with a hint") {
  const Shell shell;
  shell.refuses("swep", "did you mean 'sweep'");
  shell.refuses("run", "needs a scenario or a table");
  shell.refuses("run scenarios/poisson.toml --polcy alg2", "did you mean '--policy'");
  shell.refuses("run scenarios/poisson.toml -T -1", "negative");
  shell.refuses("run scenarios/poisson.toml --save x.toml", "does not take --save");
  shell.refuses("run scenarios/poisson.toml -p canonical", "homogeneous");
}

TEST_CASE("every scenario runs through every command") {
  const Reply reply = Shell().run(R"(set -e
    for file in scenarios/*.toml scenarios/*/*.toml; do
      for command in run 'compare --replications 2' 'sweep --replications 2 -T 0,D' optimum 'frontier --points 5' generate; do
        batchsim $command $file
      done
      grep -q processing $file || batchsim tune $file
    done)");
  CHECK_MESSAGE(reply.status == 0, reply.err);
}

TEST_CASE("a row has the promised fields in JSON and in CSV") {
  const Shell shell;
  const Json rows = shell.rows("run scenarios/worked-example.toml -p alg1 -p guarded");
  const Json expected{{"policy", "alg1"}, {"lookahead", 4},    {"cost", 45},
                      {"optimum", 43},    {"deliveries", 3},   {"delay", 15},
                      {"mean_wait", 1.5}, {"longest_wait", 7}, {"exact", true}};
  for (const auto& field : expected.items()) CHECK(rows[0].at(field.key()) == field.value());
  CHECK_FALSE(rows[0].contains("uncertified"));
  CHECK(rows[1].at("uncertified") == 0);
  CHECK(
      shell.out("run scenarios/worked-example.toml --format csv")
          .starts_with(
              "policy,lookahead,cost,optimum,ratio,deliveries,delay,ratio_max,ratio_ci_low,ratio_"
              "ci_high,uncertified,exact,best_found,"
              "cost_of_deliveries,cost_of_delay,orders,mean_wait,longest_wait,forced,replications,"
              "rank,p_value,significant,guarantee,published_lower,published_upper\n"));
}

TEST_CASE("a sweep covers 0 to 0.95D by default and shows the published bounds") {
  const Json rows = Shell().rows("sweep scenarios/worked-example.toml -p alg2");
  REQUIRE(rows.size() == 20);
  CHECK(rows[19]["lookahead"] == 9.5);
  CHECK(rows[10]["published_upper"] == 1.8);
  CHECK(rows[10]["published_lower"] == 4.0 / 3);
}

TEST_CASE("a sweep's table shows the costs as well as the ratios") {
  const std::string table =
      Shell().out("sweep scenarios/worked-example.toml -T 0,4 -p alg1 -p alg2");
  CHECK(contains(table, "0.4D  1.0465  1.0000"));
  CHECK(contains(table, "0.4D  45.00  43.00    43.00"));
}

TEST_CASE("the table warns of an uncertified phase") {
  const Shell shell;
  CHECK(contains(shell.out("run scenarios/worked-example.toml -T 0 -p certified:ratio=1.1"),
                 "Warning"));
  CHECK_FALSE(contains(shell.out("run scenarios/hard-to-certify.toml"), "Warning"));
}

TEST_CASE("a ratio against a lower bound is marked in every format") {
  const Shell shell;
  shell.write("s.toml",
              "delivery_cost = 5\nnode_budget = 10\nreplications = 2\n[orders]\ngenerator = "
              "'poisson'\nrate = 1\ncount = 80\nmean_processing = 0.9\n");
  const Json best = shell.json("optimum s.toml");
  CHECK(best["exact"] == false);
  CHECK(best["cost"] < best["best_found"]);
  for (const std::string command : {"run", "compare", "sweep"}) {
    CHECK(shell.rows(command + " s.toml")[0]["exact"] == false);
    CHECK(contains(shell.out(command + " s.toml --format csv"), ",false,"));
    CHECK(contains(shell.out(command + " s.toml --report r.html --plot p.svg"), "lower bound"));
    CHECK(contains(shell.read("r.html"), "lower bound"));
    CHECK(contains(shell.read("p.svg"), "lower bound"));
  }
  CHECK(shell.json("optimum s.toml --sequencing srpt")["exact"] == true);
}

TEST_CASE("lanes are consolidated apart and add up to the total") {
  const Shell shell;
  shell.write("t.csv", "time,to\n0,a\n1,b\n2,a\n50,b\n");
  const std::string table = " t.csv -D 10 --lane-column to";
  const Json rows = shell.rows("run -p immediate --by-lane --log l.jsonl" + table);
  REQUIRE(rows.size() == 3);
  CHECK(rows[0]["optimum"] == 32);
  CHECK(rows[1]["lane"] == "a");
  CHECK(rows[1]["optimum"] == 12);
  CHECK(json_lines(shell.read("l.jsonl")).back()["lane"] == "b");
  CHECK(shell.json("optimum" + table)["schedule"][0]["lane"] == "a");
}

TEST_CASE("a hundred thousand lanes work") {
  const Shell shell;
  std::string table = "time,to\n";
  for (int i = 0; i < 200'000; ++i)
    table += std::to_string(i) + ",c" + std::to_string(i / 2) + "\n";
  shell.write("t.csv", table);
  CHECK(shell.rows("run t.csv -D 10 -T 1 --lane-column to -p alg2")[0]["optimum"] == 1'100'000);
}

TEST_CASE("the output is the same for any number of jobs") {
  const Shell shell;
  for (const std::string command :
       {"sweep scenarios/poisson.toml --replications 3 -T 0,0.5D -p randomized -p guarded",
        "sweep scenarios/warehouse.toml --by-lane",
        "worst -p alg2 -p guarded -T 0.3D --budget 4000"}) {
    const std::string one = shell.out(command + " --format json --report r.html --jobs 1");
    const std::string page = shell.read("r.html");
    CHECK(shell.out(command + " --format json --report r.html --jobs 4") == one);
    CHECK(shell.read("r.html") == page);
  }
}

TEST_CASE("the frontier gives each number of deliveries its range of costs") {
  const Json rows = Shell().rows("frontier scenarios/lot-sizing.toml");
  REQUIRE(rows.size() == 4);
  CHECK(rows[0]["delay"] == 70 * 3 + 80 * 2 + 120);
  CHECK(rows[1]["delay"] == 70 + 120);
  CHECK(rows[1]["delivery_cost_high"] == 600);
  CHECK(rows[1]["delivery_cost_low"] == 240);
  CHECK(contains(Shell().out("frontier scenarios/two-stage.toml"), "fifo"));
}

}  // namespace batchsim::test
