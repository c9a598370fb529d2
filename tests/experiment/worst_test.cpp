#include "support/shell.hpp"

namespace batchsim::test {
namespace {

/// A tenth of the default budget is enough for these.
Json search(const std::string& flags) {
  return Shell().rows("worst -D 100 --budget 40000 " + flags);
}

}  // namespace

TEST_CASE("the search reaches the inputs that are known to exist") {
  for (const Json& row : search("-p balance -p alg2 -T 0,0.5D,D"))
    CHECK_MESSAGE(row["ratio"] >= 0.97 * 2, row.dump());
  CHECK(search("-p alg1 -T D")[0]["ratio"] >= 0.97 * 3);
}

TEST_CASE("the search reaches the published lower bound and stays under each guarantee") {
  for (const Json& row :
       search("-p ab -p assured -p certified -p guarded -p horizon -T 0.1D,0.6D")) {
    INFO(row.dump());
    CHECK(row["ratio"] >= 0.97 * 200 / (100 + row["lookahead"].get<double>()));
    if (row["policy"] != "horizon") CHECK(row["ratio"] <= row["guarantee"].get<double>() + 1e-6);
  }
}

TEST_CASE("every seed finds the phase that closes in on certified") {
  for (const std::string seed : {"1", "2", "3"})
    CHECK(search("-p certified -T 0.75D --seed " + seed)[0]["ratio"] >= 1.53);
}

TEST_CASE("a saved input replays to the same ratio") {
  const Shell shell;
  for (const std::string flags :
       {"-p alg2 -T 0:D:0.4D -D 100",
        "-p guarded -T 90min -D 40 --delay-cost 3 --unit h --window next", "-p randomized"}) {
    Json highest = 0;
    for (const Json& row : shell.rows("worst --budget 8000 --save bad.toml " + flags))
      highest = std::max(highest, row["ratio"]);
    CHECK_MESSAGE(shell.rows("run bad.toml")[0]["ratio"] == highest, flags);
  }
}

TEST_CASE("a randomized policy is judged by its mean on fresh seeds") {
  CHECK(search("-p randomized")[0]["ratio"].get<double>() == doctest::Approx(1.582).epsilon(0.01));
}

}  // namespace batchsim::test
