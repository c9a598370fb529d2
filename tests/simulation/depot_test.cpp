#include <functional>

#include "simulation/lane_loop.hpp"
#include "support/trials.hpp"

namespace batchsim::test {
namespace {

class Scripted final : public Policy {
 public:
  explicit Scripted(std::function<Decision(const View&)> script) : script_(std::move(script)) {}
  Decision decide(const View& view) override { return script_(view); }

 private:
  std::function<Decision(const View&)> script_;
};

/// What a policy that always waits is shown: the time, the visible points and `known_until`.
using Sights = std::vector<std::array<double, 3>>;

Sights sights(WindowModel model) {
  Sights seen;
  Scripted policy([&](const View& view) {
    seen.push_back({in_units(1 * view.now), static_cast<double>(view.visible().size()),
                    in_units(1 * view.known_until)});
    return Decision::wait("");
  });
  simulate(Lane({{at(0)}, {at(2)}, {at(3)}, {at(9)}}), policy, {break_even, at(4), model});
  return seen;
}

}  // namespace

TEST_CASE("the full window shows every point within T and wakes as one enters") {
  CHECK(sights(WindowModel::full) ==
        Sights{{0, 2, 4}, {2, 1, 6}, {3, 0, 7}, {5, 1, 9}, {9, 0, 13}});
}

TEST_CASE("the next window shows one point and does not slide") {
  CHECK(sights(WindowModel::next) == Sights{{0, 1, 2}, {2, 1, 3}, {3, 0, 7}, {9, 0, 13}});
}

TEST_CASE("an alarm at the time of a release delivers that release too") {
  const Trial trial = run("timeout:wait=3", Lane({{at(0)}, {at(3)}}));
  CHECK(trial.deliveries() == std::vector{3.0});
  CHECK(trial.steps.size() == 2);
}

TEST_CASE("orders left pending are delivered D after the last release") {
  const Trial trial = run("quantity:q=4", Lane(worked_case()));
  CHECK(trial.deliveries().back() == 46);
  CHECK(trial.outcome.forced == 1);
  CHECK(trial.outcome.longest_wait == at(16));
}

TEST_CASE("a policy that breaks the contract gets an error and not a hang") {
  const auto alarm_after = [](Time wait) {
    Scripted policy([&](const View& view) { return Decision::wait_until(view.now + wait, ""); });
    simulate(Lane({{at(5)}}), policy, {break_even, Time{}});
  };
  CHECK_THROWS_WITH_AS(alarm_after(Time(-1)), "it set an alarm in the past", PolicyError);
  CHECK_THROWS_AS(alarm_after(Time(0)), PolicyError);
  CHECK_THROWS_AS(alarm_after(Time(1)), PolicyError);
  CHECK_THROWS_AS(alarm_after(Time(Count{1} << 60)), PolicyError);
}

TEST_CASE("the limit on alarms starts again at each release") {
  Scripted policy([](const View& view) {
    return view.now >= Time(limits::alarms_in_a_row * 3 / 2)
               ? Decision::deliver("")
               : Decision::wait_until(view.now + Time(1), "");
  });
  const Lane lane({{Time{}}, {Time(limits::alarms_in_a_row * 3 / 4)}});
  CHECK(simulate(lane, policy, {break_even, Time{}}).tally.deliveries == 1);
}

TEST_CASE("an order that is added to a waiting lane wakes it on entering the window") {
  Depot<Parts{.rules = true, .window = true, .added = true}> depot(
      {{}, {break_even, at(4)}, 1 * break_even});
  depot.add(0, {at(0)}, at(-9));
  REQUIRE(depot.step());
  CHECK(depot.question().visible().empty());
  depot.answer(Decision::wait(""));
  depot.add(0, {at(9)}, at(0));
  CHECK(depot.next_time() == at(5));
}

}  // namespace batchsim::test
