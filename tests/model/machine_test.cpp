#include "support/trials.hpp"

namespace batchsim::test {

TEST_CASE("each sequencing rule completes the jobs in its own order") {
  const std::vector<Job> jobs{{at(0), at(7)}, {at(1), at(3)}, {at(2), at(1)}};
  const auto completions = [&](Sequencing rule) { return Lane(jobs, rule).completions().points; };
  CHECK(completions(Sequencing::fifo) == Points{{at(7)}, {at(10)}, {at(11)}});
  CHECK(completions(Sequencing::spt) == Points{{at(7)}, {at(8)}, {at(11)}});
  CHECK(completions(Sequencing::srpt) == Points{{at(3)}, {at(5)}, {at(11)}});
  CHECK(in_units(Lane(jobs, Sequencing::srpt).flow()) == 1 + 4 + 11);
}

TEST_CASE("a block ends where the machine falls idle") {
  const Lane lane({{at(0), at(2)}, {at(2), at(1)}, {at(5), at(1)}}, Sequencing::fifo);
  CHECK(lane.completions().block_orders == std::vector<Count>{0, 2, 1});
}

}  // namespace batchsim::test
