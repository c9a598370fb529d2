#include "base/parallel.hpp"

#include <doctest/doctest.h>

#include <stdexcept>
#include <thread>

namespace batchsim::test {

TEST_CASE("an error in one loop lets no loop inside it return half done") {
  constexpr std::size_t turns = 2000;
  std::atomic<bool> started = false;
  std::atomic<bool> half_done = false;
  const auto work = [&](std::size_t outer) {
    if (outer == 1) {
      while (!started) std::this_thread::yield();
      throw std::runtime_error("the cause");
    }
    std::atomic<std::size_t> done = 0;
    parallel_for(turns, [&](std::size_t) {
      started = true;
      std::this_thread::sleep_for(std::chrono::microseconds(20));
      ++done;
    });
    half_done = done < turns;
  };
  CHECK_THROWS_WITH(with_threads(2, nullptr, [&] { parallel_for(2, work); }), "the cause");
  CHECK_FALSE(half_done);
}

}  // namespace batchsim::test
