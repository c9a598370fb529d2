#include <algorithm>
#include <cmath>

#include "support/trials.hpp"

namespace batchsim::test {
namespace {

double stated_ratio(const std::string& policy, Time lookahead) {
  const double t = to_double(lookahead) / to_double(break_even);
  if (policy == "assured") return 1 + 1 / (t < 4.0 / 3 ? 1 + 0.6 * t : 1.5 * t);
  if (policy != "ab") return (2 + t) / (1 + t);
  return t < 2 ? (2 + t / 2) / (1 + t / 2) : (t + 1) / t;
}

bool delivers_mid_phase(const Trial& trial) {
  return std::ranges::any_of(
      trial.steps, [](const Step& step) { return step.reason.ends_with("the phase goes on"); });
}

void check_certified(const std::string& policy, const Points& points, Time lookahead) {
  INFO(policy, " at T = ", lookahead.ticks());
  const Trial trial = run(policy, Lane(points), lookahead);
  REQUIRE(trial.outcome.uncertified == 0);
  Count orders = 0;
  for (const Release point : points) orders += point.count;
  const double one_tick_each = in_units(orders * Time(1));
  REQUIRE(trial.cost() <=
          stated_ratio(policy, lookahead) * optimum_of(points) * (1 + 1e-14) + one_tick_each);
  const bool proved = policy == "ab" || policy == "assured" || lookahead >= break_even + break_even;
  if (proved) REQUIRE_FALSE(delivers_mid_phase(trial));
}

/// Adds an order as late as it can come without the first phase closing before it.
bool prolong_phase(const std::string& policy, Points& points, Time lookahead) {
  const Time last = points.back().time;
  const Study study = study_of(policy, lookahead);
  const auto one_phase = [&] {
    const auto rule = study.policies[0].type->make({break_even, lookahead});
    simulate(Lane(points), *rule, {break_even, lookahead});
    return rule->certificates()->phases == 1;
  };
  points.emplace_back();
  Time low;
  for (Time high = at(40); high - low > Time(1);) {
    const Time middle = (low + high) / 2;
    points.back().time = last + middle;
    (one_phase() ? low : high) = middle;
  }
  points.back().time = last + low - Time(1);
  return low > Time(2);
}

}  // namespace

TEST_CASE("the certifying policies keep their ratio and certify every phase") {
  Random random(1);
  for (int i = 0; i < 4000; ++i) {
    const Time lookahead = i % 2 == 0 ? at(30 * std::pow(random.uniform(), 2)) : at(2.5 * (i % 13));
    const Points points = random.points(random.between(1, 60), lookahead);
    for (const char* policy : {"ab", "assured", "certified", "guarded"})
      check_certified(policy, points, lookahead);
  }
}

TEST_CASE("an adversary that keeps a phase open cannot leave it uncertified") {
  for (const std::string policy : {"ab", "assured", "certified"}) {
    for (const Count heavy : {2, 5, 20, 40, 50, 100, 200}) {
      const Time lookahead = break_even / heavy;
      Points points{{Time{}, heavy}};
      while (points.size() < 28 && prolong_phase(policy, points, lookahead))
        check_certified(policy, points, lookahead);
      CHECK(points.size() > 5);
    }
  }
}

TEST_CASE("without lookahead certified is balance") {
  Random random(2);
  for (int i = 0; i < 500; ++i) {
    const Lane lane(random.points(30, Time{}));
    REQUIRE(run("certified", lane).cost() ==
            doctest::Approx(run("balance", lane).cost()).epsilon(1e-5));
  }
}

TEST_CASE("a ratio that cannot be met leaves phases uncertified") {
  CHECK(run("certified:ratio=1.1", Lane({{at(0)}, {at(50)}}), at(1)).outcome.uncertified == 2);
}

TEST_CASE("guarded is close to the optimum on Poisson orders") {
  Random random(3);
  Points points{{}};
  while (points.size() < 20'000)
    points.push_back({points.back().time + Time(1) + at(-2 * std::log1p(-random.uniform()))});
  for (const auto& [lookahead, most] :
       {std::pair(1.0, 1.115), {2.5, 1.055}, {5.0, 1.02}, {7.5, 1.01}}) {
    CHECK(run("guarded", Lane(points), at(lookahead)).cost() / optimum_of(points) <= most);
  }
}

}  // namespace batchsim::test
