// The table of values, against what is known of Poisson orders.
#include "adaptive/value_table.hpp"

#include "support/trials.hpp"

namespace batchsim::test {
namespace {

/// Single orders, so many for each unit of time.
policies::Demand poisson(double rate) {
  const double gap = to_double(unit) / rate;
  std::vector<policies::Arrival> past;
  past.reserve(200);
  for (int i = 0; i < 200; ++i) past.push_back({i * gap, 1});
  policies::RateProfile profile(past, past.back().time, {});
  profile.scale(1 / gap / profile.mean());
  const double cycle = policies::cycle_for(1 / gap, to_double(break_even));
  return {.profile = profile,
          .grid = {},
          .sizes = {{}},
          .cycle = cycle,
          .step = gap / 8,
          .clustering = {1}};
}

/// Leaving at every q-th order costs 10 rate / q + (q - 1) / 2 for each unit of time.
double least_cost_rate(double rate, int largest_batch) {
  double least = HUGE_VAL;
  for (int q = 1; q <= largest_batch; ++q) least = std::min(least, 10 * rate / q + (q - 1) / 2.0);
  return least;
}

/// Until the next order, n orders cost n / rate where the average is g / rate.
double value_of_holding(int orders, double rate, double cost_rate) {
  return (orders * cost_rate - orders * (orders - 1) / 2.0) / rate;
}

}  // namespace

TEST_CASE("a value table for Poisson orders has the values of the best threshold") {
  for (const double rate : {0.5, 2.0, 8.0}) {
    policies::ValueTable table(poisson(rate), Setup{break_even, Time{}});
    const auto values = table.at(at(500), Time{});
    const double cost_rate = least_cost_rate(rate, 100);
    CHECK(values(0, HUGE_VAL) == 0);
    for (int orders = 1; orders <= cost_rate; ++orders) {
      INFO(orders, " orders at a rate of ", rate);
      CHECK(values(orders, HUGE_VAL) / to_double(unit) ==
            doctest::Approx(value_of_holding(orders, rate, cost_rate)).epsilon(0.04));
    }
    // Holding on is dearer than a delivery only above the threshold.
    CHECK(values(std::floor(cost_rate) - 1, HUGE_VAL) < to_double(break_even));
    CHECK(values(std::ceil(cost_rate) + 1, HUGE_VAL) > to_double(break_even));
  }
}

TEST_CASE("a value table knows that a full vehicle leaves") {
  constexpr double rate = 8;
  policies::ValueTable table(
      poisson(rate), Setup{.break_even = break_even, .lookahead = {}, .rules = {.capacity = 5}});
  const auto values = table.at(at(500), Time{});
  for (int orders = 1; orders < 5; ++orders) {
    CHECK(values(orders, HUGE_VAL) / to_double(unit) ==
          doctest::Approx(value_of_holding(orders, rate, least_cost_rate(rate, 5))).epsilon(0.15));
  }
}

TEST_CASE("in a value table, orders are dearer to hold as their promise nears") {
  policies::Demand demand = poisson(2);
  demand.promise = to_double(at(2));
  policies::ValueTable table(
      demand, Setup{.break_even = break_even, .lookahead = {}, .rules = {.max_wait = at(2)}});
  const auto values = table.at(at(500), Time{});
  CHECK(values(1, 0) == doctest::Approx(to_double(break_even)).epsilon(0.001));
  const double quarter = to_double(at(0.25));
  for (int spare = 1; spare <= 8; ++spare)
    CHECK(values(1, spare * quarter) < values(1, (spare - 1) * quarter));
}

}  // namespace batchsim::test
