#include "base/error.hpp"
#include "support/trials.hpp"

namespace batchsim::test {
namespace {

using Labels = std::vector<std::string>;

Labels labels(const std::string& text) {
  Labels found;
  for (const PolicySpec& spec : catalog().parse(text, scale())) found.push_back(spec.label);
  return found;
}

}  // namespace

TEST_CASE("a range gives a policy for each value") {
  CHECK(labels("quantity:q=2..4") == Labels{"quantity:q=2", "quantity:q=3", "quantity:q=4"});
  CHECK(labels("timeout:wait=0.1D..0.2D,q=5") ==
        Labels{"timeout:wait=0.1D,q=5", "timeout:wait=0.2D,q=5"});
  CHECK(labels("timeout:wait=1..9:4,q=1..2").size() == 6);
  CHECK(labels("timeout:wait=3.0") == Labels{"timeout:wait=3.0"});
}

TEST_CASE("an unknown name gets the nearest match") {
  CHECK_THROWS_WITH(labels("balanse"), doctest::Contains("did you mean 'balance'"));
  CHECK_THROWS_WITH(labels("timeout:wiat=3"), doctest::Contains("did you mean 'wait'"));
  CHECK_THROWS_WITH(labels("alg2:blind=shp"), doctest::Contains("did you mean 'ship'"));
}

TEST_CASE("a malformed policy is refused") {
  for (const char* text :
       {"", "balance:q=1", "quantity:q", "quantity:q=0", "quantity:q=1.5", "quantity:q=5..2",
        "quantity:q=1..1e9", "quantity:q=1,q=2", "timeout:wait=1..2:0"}) {
    CHECK_THROWS_AS_MESSAGE(labels(text), InputError, std::string(text));
  }
}

}  // namespace batchsim::test
