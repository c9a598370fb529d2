#include "support/shell.hpp"

namespace batchsim::test {
namespace {

const std::string two_orders = "[orders]\ntimes = [0, 1]\n";

void refuses_scenario(const std::string& scenario, const std::string& message) {
  const Shell shell;
  shell.write("s.toml", scenario);
  shell.refuses("run s.toml", message);
}

}  // namespace

TEST_CASE("a fault in a scenario is named with its line") {
  refuses_scenario("delivery_cost = 1\nlookahed = 2\n" + two_orders,
                   "s.toml:2: unknown key 'lookahed'; did you mean 'lookahead'");
  refuses_scenario("delivery_cost = 1\n" + two_orders + "cuonts = [1, 1]\n",
                   "s.toml:4: unknown key");
  refuses_scenario("delivery_cost = 1\n" + two_orders + "seed = 1\n", "belongs above [orders]");
  refuses_scenario("delivery_cost = 1\n" + two_orders + "rate = 1\n", "does not apply");
  refuses_scenario("delivery_cost = 1\n" + two_orders + "counts = [1]\n",
                   "counts has 1 value, but times has 2");
  refuses_scenario("delivery_cost = \n", "s.toml:1");
  refuses_scenario("delivery_cost = 0\n" + two_orders, "is zero");
  refuses_scenario("delivery_cost = -1\n" + two_orders, "is negative");
  refuses_scenario("delivery_cost = nan\n" + two_orders, "NaN");
  refuses_scenario("delivery_cost = inf\n" + two_orders, "infinit");
  refuses_scenario("delivery_cost = 1\nlookahead = -1\n" + two_orders, "negative");
  refuses_scenario("delivery_cost = 1\n", "there are no orders");
  refuses_scenario(two_orders, "set -D COST");
}

TEST_CASE("a scenario past a limit is refused") {
  refuses_scenario("a = " + std::string(100'000, '['), "nesting is over the limit");
  refuses_scenario("delivery_cost = 1\nlookahead = '0:D:1e-8'\n" + two_orders, "over the limit");
  refuses_scenario("delivery_cost = 1\n[orders]\ngenerator = 'poisson'\nrate = 1\ncount = 1e12\n",
                   "100,000,000");
}

TEST_CASE("a scenario saved on Windows finds its table beside it") {
  const Shell shell;
  shell.write("in/data/t.csv", "time\n0\n4\n");
  shell.write(
      "in/s.toml",
      "\xEF\xBB\xBF# Caf\xC3\xA9\r\ndelivery_cost = 10.5\r\n[orders]\r\nfile = 'data\\t.csv'\r\n");
  CHECK(shell.json("optimum in/s.toml")["cost"] == 14.5);
  shell.run("iconv -f UTF-8 -t UTF-16LE in/s.toml >in/wide.toml");
  CHECK(shell.json("optimum in/wide.toml")["cost"] == 14.5);
}

TEST_CASE("flags override the scenario") {
  const Json rows = Shell().rows("run scenarios/worked-example.toml -D 1 -T 0 -p immediate");
  REQUIRE(rows.size() == 1);
  CHECK(rows[0]["cost"] == 7);
}

TEST_CASE("a release at 0.3 is visible from 0.1 with T = 0.2") {
  const Shell shell;
  shell.write("s.toml", "delivery_cost = 1\nlookahead = 0.2\n[orders]\ntimes = [0.1, 0.3]\n");
  CHECK(shell.rows("run s.toml -p alg2:blind=ship")[0]["deliveries"] == 1);
}

TEST_CASE("shifting or rescaling time changes no ratio") {
  const Shell shell;
  const auto ratios = [&](const std::string& times, const std::string& cost) {
    shell.write("s.toml", "[orders]\ncounts = [1, 2, 1, 1, 3, 1, 1]\ntimes = " + times);
    return shell.rows(
        "sweep s.toml -p alg0 -p alg1 -p alg2 -p balance -p timeout -p ab -p guarded -D " + cost);
  };
  const Json plain = ratios("[0, 2, 3, 9, 11, 30, 36]", "10");
  for (const Json& rows : {ratios("[-100, -98, -97, -91, -89, -70, -64]", "10"),
                           ratios("[7e11, 700000000002, 700000000003, 700000000009, 700000000011, "
                                  "700000000030, 700000000036]",
                                  "10"),
                           ratios("[0, 6e-6, 9e-6, 27e-6, 33e-6, 90e-6, 108e-6]", "3e-5")}) {
    REQUIRE(rows.size() == plain.size());
    for (std::size_t i = 0; i < rows.size(); ++i) {
      CHECK(rows[i]["ratio"].get<double>() ==
            doctest::Approx(plain[i]["ratio"].get<double>()).epsilon(1e-7));
    }
  }
}

}  // namespace batchsim::test
