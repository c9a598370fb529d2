#include "experiment/statistics.hpp"

#include "support/shell.hpp"

namespace batchsim::test {

TEST_CASE("the interval and the paired test match Student's sleep data") {
  const std::vector first{0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0.0, 2.0};
  const std::vector second{1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4};
  CHECK(mean_of(first) == doctest::Approx(0.75));
  CHECK(half_interval(first) == doctest::Approx(1.27978));
  CHECK(paired_p_value(first, second) == doctest::Approx(0.002833));
  CHECK(paired_p_value(first, first) == 1);
}

TEST_CASE("compare ranks policies on the same instances") {
  const Json rows = Shell().rows(
      "compare scenarios/poisson.toml --replications 5 -p immediate -p guarded -p guarded");
  CHECK(rows[0]["policy"] == "guarded");
  CHECK(rows[0]["ratio_ci_low"] < rows[0]["ratio"]);
  CHECK(rows[0]["ratio"] < rows[0]["ratio_max"]);
  CHECK(rows[1]["cost"] == rows[0]["cost"]);
  CHECK(rows[1]["significant"] == false);
  CHECK(rows[2]["rank"] == 3);
  CHECK(rows[2]["significant"] == true);
  CHECK(rows[2]["cost"] == 80'000);
}

TEST_CASE("where nothing is random there is one run and no interval") {
  const Json rows =
      Shell().rows("compare scenarios/worked-example.toml --replications 9 -p alg2 -p randomized");
  CHECK(rows[0]["replications"] == 1);
  CHECK(rows[0]["ratio_ci_low"].is_null());
  CHECK(rows[1]["replications"] == 9);
  CHECK(rows[1]["ratio_ci_low"].is_number());
}

}  // namespace batchsim::test
