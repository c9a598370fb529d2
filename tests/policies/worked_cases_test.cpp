#include "support/trials.hpp"

namespace batchsim::test {

TEST_CASE("the paper's algorithms cost what the worked case says") {
  const Lane lane(worked_case());
  CHECK(optimum_of(worked_case()) == 43);
  const auto check = [&](const std::string& policy, std::array<double, 4> costs) {
    INFO(policy);
    CHECK(run(policy, lane).cost() == doctest::Approx(costs[0]).epsilon(1e-9));
    CHECK(run(policy, lane, at(4)).cost() == costs[1]);
    CHECK(run(policy, lane, at(4), WindowModel::next).cost() == costs[2]);
    CHECK(run(policy, lane, at(10)).cost() == costs[3]);
  };
  check("alg0", {335.0 / 3, 77, 85, 65});
  check("alg1", {73, 45, 53, 43});
  check("alg2", {60, 43, 43, 43});
  check("alg2:blind=ship", {70, 47, 47, 43});
  CHECK(run("alg1", lane, at(4)).deliveries() == std::vector<double>{3, 11, 37});
}

TEST_CASE("the rules without lookahead cost what the worked case says") {
  const Lane lane(worked_case());
  for (const Time lookahead : {at(0), at(4), at(25)}) {
    CHECK(run("balance", lane, lookahead).deliveries() == std::vector<double>{4.25, 13, 38});
    CHECK(run("balance", lane, lookahead).cost() == 60);
    CHECK(run("immediate", lane, lookahead).cost() == 70);
    CHECK(run("timeout:wait=3", lane, lookahead).cost() == 57);
    CHECK(run("periodic:every=4", lane, lookahead).cost() == 63);
    CHECK(run("quantity:q=4", lane, lookahead).cost() == 63);
  }
}

TEST_CASE("a lone order waits as long as the ratio demands") {
  const Lane lane({{at(0)}});
  CHECK(run("certified", lane, at(5)).deliveries() == std::vector{2.5});
  CHECK(run("ab", lane, at(5)).deliveries() == std::vector{1.25});
}

TEST_CASE("rules without a parameter settle on the economic order quantity") {
  Points points;
  for (int i = 0; i < 200; ++i) points.push_back({at(0.8 * i)});
  // L = 1.25, so Q = 5 and S = P = 4.
  for (const auto& [policy, cycle] :
       {std::pair("quantity", 4.0), {"periodic", 4.0}, {"timeout", 4.8}}) {
    const std::vector<double> times = run(policy, Lane(points)).deliveries();
    CHECK(times[21] - times[20] == doctest::Approx(cycle));
  }
}

}  // namespace batchsim::test
