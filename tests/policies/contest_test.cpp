// The contest's scores, and contests of rules whose costs are known.
#include "wrappers/contest.hpp"

#include "simulation/lane_loop.hpp"
#include "support/trials.hpp"

namespace batchsim::test {
namespace {

using policies::Standings;

/// Leaves once so many orders are pending, or the oldest has waited for 25 units.
class Batches final : public Policy {
 public:
  explicit Batches(Count size) : size_(size) {}

  Decision decide(const View& view) override {
    const Time limit = view.pending().front().time + at(25);
    return view.pending_orders >= size_ || view.now >= limit ? Decision::deliver("full")
                                                             : Decision::wait_until(limit, "");
  }

 private:
  Count size_;
};

class BestOfBatches final : public Policy {
 public:
  explicit BestOfBatches(const Setup& setup) : contest_(setup, entrants()) {}

  Decision decide(const View& view) override {
    if (contest_.needs_review(view.deliveries)) contest_.review(view);
    return contest_.leader().decide(view);
  }

 private:
  static std::vector<policies::Entrant> entrants() {
    std::vector<policies::Entrant> all;
    for (const Count size : {1, 5, 20}) all.push_back({std::make_unique<Batches>(size)});
    return all;
  }

  policies::Contest contest_;
};

double cost_of_contest(const Points& points) {
  const PolicyType type{.name = "contest", .rule = "", .make = make<BestOfBatches>};
  Study study = study_of("balance", Time{});
  study.policies[0].type = &type;
  return in_units(run_cell(study, cells_of(study)[0], {{Lane(points)}}, {}, nullptr).tally.cost());
}

void add_steady(Points& points, int orders, double gap) {
  for (int i = 0; i < orders; ++i)
    points.push_back({points.empty() ? Time{} : points.back().time + at(gap), 1});
}

}  // namespace

TEST_CASE("in a contest the rule that has cost least leads") {
  Standings standings({{}, {}, {}}, {});
  CHECK(standings.settle(0, 10) == 0);
  standings.charge(1, -1);
  standings.charge(2, -2);
  CHECK(standings.settle(1, 10) == 2);
  standings.charge(2, 1.5);
  CHECK(standings.settle(2, 10) == 1);
}

TEST_CASE("in a contest a benefit while leading helps a rule to stay but not to win") {
  Standings standings({{}, {.benefit_while_leading = 1}}, {.patience = 100});
  standings.charge(1, 1);
  CHECK(standings.settle(3, 10) == 0);
  standings.charge(1, -2);
  CHECK(standings.settle(3, 10) == 1);
  standings.charge(1, 20);  // It is 19 behind, and the benefit is 10 times the root of 3 + 1.
  CHECK(standings.settle(3, 10) == 1);
  standings.charge(1, 2);
  CHECK(standings.settle(3, 10) == 0);
}

TEST_CASE("in a contest the pending lanes of a fleet wait for their turns at a vehicle") {
  const std::vector<RouteLane> lanes{{"a", {}, 1}, {"b", {}, 5}, {"c", {}, 2}};
  const std::vector<FleetLane> fleet(3, {.round_trip = at(4)});
  const std::vector<std::size_t> pending{0, 1, 2};
  const std::vector<Time> returns{at(3)};
  const RouteView view{.now = {},
                       .known_until = {},
                       .trip = {},
                       .lanes = lanes,
                       .pending = pending,
                       .fleet = fleet,
                       .vehicles = 2,
                       .returns = returns};
  // Lane b takes the free vehicle, c the one that is back at 3, and a the first again at 4.
  CHECK(policies::Question(view).likely_cost({.break_even = break_even, .lookahead = {}}, {}) ==
        to_double(2 * at(3) + 1 * at(4)));
}

TEST_CASE("in a contest a head start and a margin count in deliveries") {
  Standings ahead({{.head_start = 1.5}, {}}, {});
  ahead.charge(1, -14);
  CHECK(ahead.settle(1, 10) == 0);
  ahead.charge(1, -2);
  CHECK(ahead.settle(2, 10) == 1);

  Standings sticky({{}, {}}, {.margin = 1});
  sticky.charge(1, -9);
  CHECK(sticky.settle(1, 10) == 0);
  sticky.charge(1, -2);
  CHECK(sticky.settle(2, 10) == 1);
  sticky.charge(0, -20);
  CHECK(sticky.settle(3, 10) == 1);
}

TEST_CASE("in a contest a rule that was far behind can soon lead") {
  Standings standings({{}, {}}, {});
  standings.charge(1, 1e9);
  CHECK(standings.settle(15, 10) == 0);
  // It is now behind by 2 + sqrt(16) / 4 deliveries.
  standings.charge(0, 29);
  CHECK(standings.settle(15, 10) == 0);
  standings.charge(0, 2);
  CHECK(standings.settle(15, 10) == 1);
}

// A batch of q orders that come a gap apart costs 10 + gap * q * (q - 1) / 2.
TEST_CASE("a contest costs about what its best rule does, as the orders change") {
  Points points;
  add_steady(points, 1000, 1);
  const double fives = 200 * 20;
  CHECK(cost_of_contest(points) >= fives * 0.99);
  CHECK(cost_of_contest(points) <= fives + 150);

  add_steady(points, 4000, 0.05);
  const double twenties = 200 * 19.5;
  add_steady(points, 200, 30);
  const double ones = 200 * 10;
  // Each rule alone costs over twice this.
  CHECK(cost_of_contest(points) <= 1.1 * (fives + twenties + ones));
}

}  // namespace batchsim::test
