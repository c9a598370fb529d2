#include "study/statistics.hpp"

#include <doctest/doctest.h>

#include <vector>

namespace batchsim::test {

TEST_CASE("the interval and the paired test match Student's sleep data") {
  const std::vector first{0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0.0, 2.0};
  const std::vector second{1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4};
  CHECK(mean_of(first) == doctest::Approx(0.75));
  CHECK(half_interval(first) == doctest::Approx(1.27978));
  CHECK(paired_p_value(first, second) == doctest::Approx(0.002833));
  CHECK(paired_p_value(first, first) == 1);
}

}  // namespace batchsim::test
