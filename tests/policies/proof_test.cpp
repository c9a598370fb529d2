// The steps of the proof for `ab` in docs/guarantees.md, checked in floating point with D = 1.
#include <algorithm>
#include <cmath>
#include <map>

#include "support/trials.hpp"

namespace batchsim::test {
namespace {

struct Single {
  double time = 0;
  double count = 1;
};
using Singles = std::span<const Single>;

double delay_until(Singles orders, double x) {
  double delay = 0;
  for (const Single order : orders) delay += order.count * (x - order.time);
  return delay;
}

/// The optimum of each prefix, if nothing may leave before `now`.
std::vector<double> optima(Singles orders, double now) {
  std::vector<double> best{0};
  for (std::size_t end = 1; end <= orders.size(); ++end) {
    double least = 1e18;
    for (std::size_t start = 0; start < end; ++start) {
      least = std::min(least, best[start] + delay_until(orders.first(end).subspan(start),
                                                        std::max(now, orders[end - 1].time)));
    }
    best.push_back(1 + least);
  }
  return best;
}

struct Bound {
  double value = 1e18;
  std::size_t delivered = 0;  // By the schedule that attains it.
  std::size_t points = 0;
  bool saturated() const { return delivered == points; }
};

Bound bound_at(Singles all, double x) {
  Bound bound;
  bound.points = static_cast<std::size_t>(
      std::ranges::count_if(all, [&](Single order) { return order.time <= x; }));
  const Singles orders = all.first(bound.points);
  const std::vector<double> best = optima(orders, 0);
  for (std::size_t prefix = 0; prefix <= orders.size(); ++prefix) {
    const double value = best[prefix] + delay_until(orders.subspan(prefix), x);
    if (value <= bound.value) bound = {value, prefix, orders.size()};
  }
  return bound;
}

/// Names the case of the proof that applies, and checks the cut that the case offers.
std::string check_case(Singles orders, double lookahead) {
  const double enough = 1 + lookahead / 2;
  const double ratio = 1 + 1 / enough;
  const auto good = [&](std::size_t cut, double x) {
    const double plan = optima(orders.first(cut), std::max(0.0, x - lookahead)).back();
    return plan <= ratio * bound_at(orders.first(cut), x).value + 1e-7;
  };
  double x = 0;
  for (; bound_at(orders, x).value < enough && !bound_at(orders, x).saturated();) {
    const Bound now = bound_at(orders, x);
    double low = x;
    x = now.points < orders.size() ? orders[now.points].time : x + 4;
    const Bound before = bound_at(orders.first(now.points), x);
    if (before.value < enough && !before.saturated()) continue;
    for (int i = 0; i < 45; ++i) {
      const Bound middle = bound_at(orders.first(now.points), (low + x) / 2);
      (middle.value < enough && !middle.saturated() ? low : x) = (low + x) / 2;
    }
    orders = orders.first(now.points);
  }
  const Bound bound = bound_at(orders, x);
  if (bound.saturated() || bound.delivered == 0 ||
      orders[bound.delivered - 1].time >= x - lookahead) {
    REQUIRE(good(bound.points, x));
    return bound.saturated() ? "saturated" : "in time";
  }
  const std::size_t head = bound.delivered;
  REQUIRE(orders[head].time >= x - lookahead / 2 - 1e-9);
  if (good(head, orders[head].time)) return "cut after the head";
  REQUIRE(orders[head].time - orders[head - 1].time <= lookahead);
  REQUIRE(good(head + 1, head + 1 < orders.size() ? orders[head + 1].time : x));
  return "cut after the first of the tail";
}

}  // namespace

TEST_CASE("each case of the proof for ab offers a good cut") {
  Random random(1);
  std::map<std::string, int> cases;
  for (int i = 0; i < 20'000; ++i) {
    const double lookahead = 2 * std::pow(random.uniform(), 2) + 1e-3;
    std::vector<Single> orders{{0, std::ceil(1.3 * random.uniform() / lookahead)}};
    for (Count points = random.between(0, 4); points > 0; --points) {
      orders.push_back({orders.back().time + 1e-6 +
                            lookahead * random.uniform() * (orders.size() == 1 ? 1.5 : 0.7),
                        static_cast<double>(random.between(1, 2))});
    }
    ++cases[check_case(orders, lookahead)];
  }
  CHECK(cases.size() == 4);
}

}  // namespace batchsim::test
