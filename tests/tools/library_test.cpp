#include <doctest/doctest.h>

#include <batchsim/batchsim.hpp>
#include <batchsim/library.hpp>

namespace batchsim::test {
namespace {

struct AtOnce final : Policy {
  explicit AtOnce(const Setup& /*setup*/) {}
  Decision decide(const View& /*view*/) override { return Decision::deliver(""); }
};

}  // namespace

TEST_CASE("the library runs a scenario with a policy of the caller's") {
  const Results results =
      compare({.file = SOURCE_DIR "/scenarios/worked-example.toml",
               .settings = {{"policies", {"alg1", "mine"}}},
               .policy_types = {{.name = "mine", .rule = "", .make = make<AtOnce>}}});
  REQUIRE(results.rows.size() == 2);
  CHECK(results.rows[0].cost == 45);
  CHECK(results.rows[1].cost == 70);
}

TEST_CASE("a query takes typed settings and orders in memory") {
  const std::vector<double> times{9, 10, 10, 10, 16, 19, 31, 33, 40};
  const Answer answer =
      perform(Command::optimum, {.columns = {{"time", std::span(times)}},
                                 .settings = {.delivery_cost = 10, .rules = {.capacity = 3}}});
  CHECK(answer.summary().number("cost") == 55);
  CHECK(answer.schedule().back().number("time") == 40);
  CHECK_THROWS_AS(answer.chart(), std::invalid_argument);
}

TEST_CASE("a query takes a policy from a callable and gives its log and progress") {
  std::atomic<int> made = 0;
  std::atomic<std::size_t> runs = 0;
  std::string log;
  const Query query{
      .file = SOURCE_DIR "/scenarios/worked-example.toml",
      .settings = {.policies = {"cutoff"}},  // A policy of one's own may take a built-in name.
      .own_policies = {{{.name = "cutoff", .rule = ""},
                        [&](const Setup& setup) {
                          ++made;
                          return make<AtOnce>(setup);
                        }}},
      .log = [&](std::string_view text) { log += text; },
      .report = true,
      .on_progress = [&](std::size_t, std::size_t) { ++runs; }};
  const Answer answer = perform(Command::run, query);
  CHECK(answer.rows().at(0).number("cost") == 70);
  CHECK(answer.report("title", "command").starts_with("<!DOCTYPE"));
  CHECK(std::ranges::count(log, '\n') == 1 + 7);
  CHECK(made ==
        2);  // Once to check its arguments, and one run for the results, the log and the report.
  CHECK(runs > 0);
}

TEST_CASE("a query can be cancelled") {
  std::atomic<bool> stop = false;
  const Query query{.file = SOURCE_DIR "/scenarios/poisson.toml",
                    .stop = &stop,
                    .on_progress = [&](std::size_t, std::size_t) { stop = true; }};
  CHECK_THROWS_AS(perform(Command::sweep, query), Cancelled);
}

TEST_CASE("the library takes orders from settings and throws on bad ones") {
  Request request{.settings = {{"orders.times", {"0", "4"}}, {"policies", {"balance"}}}};
  CHECK_THROWS_AS(sweep(request), std::invalid_argument);
  request.settings["delivery_cost"] = {"10"};
  const Results results = sweep(request);
  CHECK(results.rows.size() == 20);
  CHECK(results.rows[0].optimum == 14);
}

}  // namespace batchsim::test
