// Each short cut in planning, against the long way.
#include "planning/vehicle_plan.hpp"
#include "support/brute_force.hpp"
#include "support/trials.hpp"
#include "wrappers/phase_account.hpp"

namespace batchsim::test {
namespace {

/// At the first point's release, with the others in sight.
View opening_view(const Points& points, Time edge) {
  return {.now = points[0].time,
          .known_until = edge,
          .lead = edge - points[0].time,
          .known = points,
          .released = 1,
          .pending_orders = points[0].count,
          .pending_delay = {}};
}

}  // namespace

TEST_CASE("a window's plan is optimal for each prefix, whatever its size and counts") {
  Random random(1);
  policies::WindowPlan plan(Setup{break_even, Time{}});
  for (int i = 0; i < 400; ++i) {
    Points points = random.points(random.between(1, 20), at(3));
    if (i % 4 == 0) points[points.size() / 2].count = 999'999'999;
    const Time edge = points.back().time + at(5 * random.uniform());
    plan.make(opening_view(points, edge));
    REQUIRE(plan.size() == points.size());
    for (std::size_t prefix = 1; prefix <= std::min<std::size_t>(points.size(), 10); ++prefix)
      REQUIRE(plan.cost(prefix) == best_partition(std::span(points).first(prefix), break_even));
    if (points.size() >= 10) continue;
    points.push_back({edge, 1});
    REQUIRE(plan.bound(plan.size()) == best_partition(points, break_even) - 1 * break_even);
  }
}

TEST_CASE("without rules the two plans for a learnt charge deliver at the same time") {
  Random random(2);
  const Setup setup{break_even, at(5)};
  policies::WindowPlan quick(setup);
  policies::VehiclePlan slow(setup);
  for (int i = 0; i < 2000; ++i) {
    Points points{{Time{}, random.between(1, 4)}};
    for (Count more = random.between(0, 20); more > 0; --more)
      points.push_back(
          {points.back().time + Time(1) + at(3 * random.uniform()), random.between(1, 2)});
    const View view = opening_view(points, points.back().time + at(random.uniform()));
    const double each = to_double(break_even) * random.uniform();
    const auto charge = [&](const policies::Holding& held) {
      return each * std::sqrt(held.orders);
    };
    quick.make(view);
    std::vector<Time> first;
    quick.choose([&] { return charge; }, first);
    for (const bool every_stop : {false, true}) {
      std::vector<Time> stops;
      slow.make(view, every_stop);
      slow.choose([&] { return charge; }, stops);
      REQUIRE(stops.empty() == first.empty());
      REQUIRE((stops.empty() || stops.back() == first[0]));
    }
  }
}

TEST_CASE("the quick bound on a guard's slack is never above the slack") {
  Random random(3);
  for (int i = 0; i < 500; ++i) {
    const Points points = random.points(40, at(2));
    const policies::Ratio ratio{1, random.between(1, 5)};
    policies::Slack quick({break_even, at(2)}, ratio, 1000);
    policies::Slack exact({break_even, at(2)}, ratio, 1000);
    View view = opening_view(points, points.back().time);
    for (; view.delivered < points.size();
         view.delivered += static_cast<std::size_t>(random.between(1, 6))) {
      view.now = points[view.delivered].time;
      ++view.deliveries;
      quick.start_batch(view);
      exact.start_batch(view);
      REQUIRE(quick.least() <= exact.exact(view));
    }
  }
}

}  // namespace batchsim::test
