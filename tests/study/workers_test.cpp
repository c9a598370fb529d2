#include "study/workers.hpp"

#include <doctest/doctest.h>

#include "batchsim/model.hpp"

namespace batchsim::test {

TEST_CASE("processes merge results whose default is not zero") {
  const Release first{Time(5), 2};
  const Release second{Time(9), 4};
  std::vector<std::byte> sent;
  const Team sender{1, 2,
                    [&](std::span<std::byte> bytes) { sent.assign(bytes.begin(), bytes.end()); }};
  const Team receiver{0, 2, [&](std::span<std::byte> bytes) {
                        for (std::size_t i = 0; i < bytes.size(); ++i) bytes[i] |= sent.at(i);
                      }};
  std::vector<Release> theirs{{}, second};
  std::vector<Release> ours{first, {}};
  sender.merge(theirs);
  receiver.merge(ours);
  CHECK(ours[0] == first);
  CHECK(ours[1] == second);
}

}  // namespace batchsim::test
