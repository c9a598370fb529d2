#include "study/worst/strategies.hpp"
#include "support/trials.hpp"

namespace batchsim::test {

TEST_CASE("decoys force nearly 2 on any policy that sees only the next release") {
  for (const std::string name :
       {"alg2", "horizon", "guarded", "pace", "relay", "immediate", "tail:m=3"}) {
    INFO(name);
    const Study study{.scale = scale(),
                      .policies = catalog().parse(name, scale()),
                      .lookaheads = {break_even / 2},
                      .window = WindowModel::next};
    worst::Judge judge(study, cells_of(study)[0], 0, 1);
    CHECK(judge.ratio(worst::play_decoys(judge, break_even)) > 1.94);
  }
}

}  // namespace batchsim::test
