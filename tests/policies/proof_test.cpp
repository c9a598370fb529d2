// The steps of the theorem in docs/theory/proof-phases.md, checked in floating point with D = 1.
#include <algorithm>
#include <cmath>
#include <map>

#include "proved/ratio.hpp"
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

/// Whether the cut after so many points is good once the window reaches `x`.
bool good(Singles orders, std::size_t cut, double x, double lookahead, double enough) {
  const double plan = optima(orders.first(cut), std::max(0.0, x - lookahead)).back();
  return plan <= (1 + 1 / enough) * bound_at(orders.first(cut), x).value + 1e-7;
}

/// X: when the bound first reaches `enough` or stops growing. Drops the orders that come later.
double first_stop(Singles& orders, double enough) {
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
  return x;
}

/// Case 3, in which the bound at `stop` delivers the first `head` points too early to follow.
std::string check_late_case(Singles orders, std::size_t head, double stop, double lookahead,
                            double enough) {
  const double zero = orders[head - 1].time;
  const double delay = delay_until(orders.first(head), zero);
  double weight = 0;
  for (const Single order : orders.first(head)) weight += order.count;
  const double last = zero + std::max(1 / weight, lookahead);  // Z
  REQUIRE(orders[head].time > std::max(stop - lookahead, zero + delay));
  REQUIRE(orders[head].time < last);
  REQUIRE(last <= stop + 1e-9);
  for (std::size_t cut = head; cut <= orders.size() && orders[cut - 1].time <= last; ++cut) {
    const double x = cut < orders.size() ? std::min(orders[cut].time, last) : last;
    REQUIRE(bound_at(orders, x).value ==
            doctest::Approx(delay + std::min(weight * (x - zero), 1.0) +
                            delay_until(orders.first(cut).subspan(head), x)));
    if (good(orders, cut, x, lookahead, enough))
      return cut == head ? "after the head" : "after point " + std::to_string(cut - head);
  }
  return "no good cut";
}

/// Names the case for short windows that applies, and checks the cut that the case offers.
std::string check_case(Singles orders, double lookahead, double enough) {
  const double stop = first_stop(orders, enough);
  const Bound bound = bound_at(orders, stop);
  if (bound.saturated() || bound.delivered == 0 ||
      orders[bound.delivered - 1].time >= stop - lookahead) {
    REQUIRE(good(orders, bound.points, stop, lookahead, enough));
    return bound.saturated() ? "saturated" : "in time";
  }
  return check_late_case(orders, bound.delivered, stop, lookahead, enough);
}

/// The latest time for another point at which the cut before it is not good.
double just_too_soon(Singles orders, double lookahead, double enough) {
  double low = orders.back().time;
  double high = low + (orders.size() == 1 ? 2 : std::min(2.0, lookahead));  // Later, plans grow.
  for (int i = 0; i < 36; ++i) {
    const double middle = (low + high) / 2;
    (good(orders, orders.size(), middle, lookahead, enough) ? high : low) = middle;
  }
  return low;
}

/// Single orders that each come just too soon.
std::string check_closing_in(double lookahead, double enough) {
  std::vector<Single> orders(1);
  while (orders.size() < 12) orders.push_back({just_too_soon(orders, lookahead, enough), 1});
  return check_case(orders, lookahead, enough);
}

}  // namespace

TEST_CASE("each case of the proof for short windows offers a good cut") {
  Random random(1);
  std::map<std::string, int> cases;
  for (int i = 0; i < 20'000; ++i) {
    const double lookahead = 1.33 * std::pow(random.uniform(), 2) + 1e-3;
    std::vector<Single> orders{{0, std::ceil(1.3 * random.uniform() / lookahead)}};
    for (Count points = random.between(0, 4); points > 0; --points) {
      orders.push_back({orders.back().time + 1e-6 +
                            lookahead * random.uniform() * (orders.size() == 1 ? 1.5 : 0.7),
                        static_cast<double>(random.between(1, 2))});
    }
    ++cases[check_case(orders, lookahead, 1 + 0.6 * lookahead)];
  }
  for (const char* name : {"saturated", "in time", "after the head", "after point 1"})
    CHECK(cases.contains(name));
  CHECK_FALSE(cases.contains("no good cut"));
}

TEST_CASE("the proof for short windows has little to spare") {
  for (const double lookahead : {0.001, 0.01}) {
    CHECK(check_closing_in(lookahead, 1 + 0.6 * lookahead) != "no good cut");
    CHECK(check_closing_in(lookahead, 1 + 0.65 * lookahead) == "no good cut");
  }
}

TEST_CASE("the ratio that assured states makes the last inequality for short windows false") {
  for (int step = 1; step <= 800; ++step) {
    const Time lookahead = at(step / 60.0);
    const double e = 1 / (policies::Ratio::proved({break_even, lookahead}).value() - 1);
    // Step 5, for the v = 1/T that it starts from.
    const double q = e / (1 + e);
    const double v = to_double(break_even) / to_double(lookahead);
    REQUIRE(e - 1 < q * e * ((1 - q) / (v + 1) + 2 * q * (1 - q) / (v + 2) + 3 * q * q / (v + 3)));
  }
}

TEST_CASE("a window without a good cut is shorter than the proof for long windows says") {
  Random random(2);
  double longest = 0;  // As a share of that length.
  for (int i = 0; i < 400; ++i) {
    const double enough = 1 + 8 * std::pow(random.uniform(), 2);
    std::vector<Single> orders(1);
    while (orders.size() < 16) {
      const double last = orders.back().time;
      const double share = i % 2 == 0 ? 1 : std::pow(random.uniform(), 0.2);
      orders.push_back({last + share * (just_too_soon(orders, 100, enough) - last),
                        i % 4 == 3 ? static_cast<double>(random.between(1, 2)) : 1});
    }
    longest = std::max(longest, orders.back().time / std::max(4.0 / 3, 2 * enough / 3));
  }
  CHECK(longest < 1);
  CHECK(longest > 0.7);
}

}  // namespace batchsim::test
