#include "adaptive/level.hpp"

#include <cmath>
#include <numbers>
#include <numeric>
#include <utility>

namespace batchsim::policies {
namespace {

constexpr std::size_t usual_rung = Level::Ladder().size() / 2;
constexpr double events_at_once = 8;

/// `first`, and then each one `ratio` times the one before.
constexpr Level::Ladder rising(double first, double ratio) {
  Level::Ladder all{first};
  for (std::size_t i = 1; i < all.size(); ++i) all[i] = all[i - 1] * ratio;
  return all;
}

constexpr Level::Ladder level_factors = rising(1.0 / 32, std::numbers::sqrt2);

/// Where a jump ends: three in ten at the usual level, and the others mostly near it.
constexpr Level::Ladder landings = [] {
  const Level::Ladder fading = rising(1, 0.78);
  Level::Ladder all{};
  for (std::size_t i = 0; i < all.size(); ++i)
    all[i] = fading[std::max(i, usual_rung) - std::min(i, usual_rung)];
  const double sum = std::accumulate(all.begin(), all.end(), 0.0);
  for (double& each : all) each *= 0.7 / sum;
  all[usual_rung] += 0.3;
  return all;
}();

}  // namespace

Level::Level(double jumps) : jumps_(jumps), chances_(landings) {
  for (double& chance : chances_) chance *= 0.2;
  chances_[usual_rung] += 0.8;
}

void Level::weigh(double events, double expected, double most) {
  // No one look is worth more than this, however many orders it has.
  if (const double excess = events / most; excess > 1)
    std::tie(events, expected) = std::pair(events / excess, expected / excess);
  const double jump = jumps_ * std::max(1.0, events);
  const double rise = std::exp2(events / 2);
  const Ladder powers = rising(std::exp2(-5 * events), rise);
  // The chance of a silence at one factor is the square of that at half of it.
  const auto silence = [&](std::size_t i) {
    return std::exp(-std::min(expected, 2000.0) * level_factors[i]);
  };
  std::array<double, 2> quiet{silence(0), silence(1)};
  double sum = 0;
  for (std::size_t i = 0; i < chances_.size(); ++i) {
    double& chance = quiet[i % 2];
    sum += chances_[i] = ((1 - jump) * chances_[i] + jump * landings[i]) * chance * powers[i];
    chance = chance < 1e-100 ? 0 : chance * chance;
  }
  for (double& chance : chances_) chance *= 1 / sum;
  score_ += std::log(sum);
}

void Level::observe(const Demand& demand, std::span<const Release> points, Time now, double haste) {
  const double at_once = haste * events_at_once;
  const bool clusters = demand.clustering.size() > 1;
  double expected = -counted_;
  double came = 0;
  std::size_t counted = 0;  // Without clusters, one gap may span many points.
  for (std::size_t i = 1; i < points.size(); ++i) {
    came += demand.events(points[i]);
    const bool enough = came >= at_once * demand.noise && i + 1 < points.size();
    if (!clusters && !enough && i + 1 < points.size()) continue;
    const Demand::Gap gap = demand.gap(points[std::exchange(counted, i)].time, points[i].time);
    expected += gap.expected;
    if (clusters) score_ += demand.events(points[i]) / demand.noise * std::log(gap.factor);
    if (enough)
      weigh(std::exchange(came, 0) / demand.noise, std::exchange(expected, 0) / demand.noise,
            2 * at_once);
  }
  counted_ = demand.gap(points.back().time, now).expected;
  weigh(came / demand.noise, (expected + counted_) / demand.noise, 2 * at_once);
}

double Level::mean() const {
  return std::inner_product(chances_.begin(), chances_.end(), level_factors.begin(), 0.0);
}

}  // namespace batchsim::policies
