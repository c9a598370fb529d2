#include <doctest/doctest.h>

#include <batchsim/batchsim.hpp>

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

TEST_CASE("the library takes orders from settings and throws on bad ones") {
  Request request{.settings = {{"orders.times", {"0", "4"}}, {"policies", {"balance"}}}};
  CHECK_THROWS_AS(sweep(request), std::invalid_argument);
  request.settings["delivery_cost"] = {"10"};
  const Results results = sweep(request);
  CHECK(results.rows.size() == 20);
  CHECK(results.rows[0].optimum == 14);
}

}  // namespace batchsim::test
