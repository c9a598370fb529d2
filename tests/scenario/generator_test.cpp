#include <cmath>

#include "scenario/orders.hpp"
#include "scenario/scenario_file.hpp"
#include "support/shell.hpp"

namespace batchsim::test {
namespace {

struct Sample {
  std::vector<double> times;
  double mean_size = 0;

  double rate() const { return static_cast<double>(times.size()) / times.back(); }
  /// The share of the gaps that are longer than `gap`.
  double share_over(double gap) const {
    double longer = 0;
    for (std::size_t i = 1; i < times.size(); ++i) longer += times[i] - times[i - 1] > gap ? 1 : 0;
    return longer / static_cast<double>(times.size());
  }
};

Sample draw(const std::string& keys) {
  const Orders orders(load_scenario(
      Shell().write("s.toml", "delivery_cost = 1\n[orders]\ncount = 100000\n" + keys)));
  const auto instance = orders.instance(0);
  Sample sample;
  for (const Release point : instance->lanes[0].points()) {
    sample.times.push_back(std::stod(format_time(point.time, instance->clock, orders.scale())));
  }
  sample.mean_size = static_cast<double>(instance->orders()) / 100'000;
  return sample;
}

doctest::Approx near(double value) { return doctest::Approx(value).epsilon(0.04).scale(0); }

}  // namespace

TEST_CASE("each generator has the distribution that its keys describe") {
  const Sample poisson = draw("generator = 'poisson'\nrate = 4\nmean_size = 2.5");
  CHECK(poisson.rate() == near(4));
  CHECK(poisson.share_over(0.5) == near(std::exp(-2)));
  CHECK(poisson.mean_size == near(2.5));

  const Sample bursty = draw("generator = 'bursty'\nrate = 1\nburst = 10\nintensity = 100");
  CHECK(bursty.rate() == near(1));
  CHECK(bursty.share_over(0.1) == near(0.1));

  const Sample heavy = draw("generator = 'heavy_tailed'\nrate = 1\nshape = 3");
  CHECK(heavy.rate() == near(1));
  CHECK(heavy.share_over(2) == near(1.0 / 8));

  std::array<double, 3> slots{};
  for (const double time : draw("generator = 'daily'\nrates = [1, 0, 3]").times) {
    ++slots.at(static_cast<std::size_t>(std::fmod(time, 24) / 8));
  }
  CHECK(slots[1] < 3);
  CHECK(slots[2] / slots[0] == near(3));
}

// Stored scenarios rely on these. A failure means that a seed no longer gives the orders it did.
TEST_CASE("a seed gives the same orders on every platform and in every version") {
  const Shell shell;
  const auto checksum = [&](const std::string& arguments) {
    return shell.run("batchsim generate " + arguments + " | cksum | cut -d ' ' -f 1").out;
  };
  shell.write("work.toml",
              "delivery_cost = 5\n[orders]\ngenerator = 'poisson'\nrate = 1\ncount = "
              "500\nmean_processing = 0.5\n");
  CHECK(checksum("scenarios/poisson.toml") == "4288166667\n");
  CHECK(checksum("scenarios/bursty.toml") == "3816058333\n");
  CHECK(checksum("scenarios/heavy-tailed.toml") == "3473521095\n");
  CHECK(checksum("scenarios/daily-profile.toml") == "1490877041\n");
  CHECK(checksum("work.toml") == "3259936899\n");
  CHECK(checksum("work.toml --seed 2") != checksum("work.toml"));
}

TEST_CASE("generated orders read back to the same results") {
  const Shell shell;
  shell.out("generate scenarios/heavy-tailed.toml -o t.csv");
  const std::string flags = " -D 30 -T 0.25D -p guarded";
  CHECK(shell.rows("run t.csv --count-column count" + flags) ==
        shell.rows("run scenarios/heavy-tailed.toml" + flags));
}

}  // namespace batchsim::test
