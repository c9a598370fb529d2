#include "offline/fleet/pricing.hpp"

#include <cmath>
#include <numeric>

#include "base/parallel.hpp"

namespace batchsim::fleet {
namespace {

/// That of the lanes' orders, on average.
double typical(const Problem& problem, double (*measure)(const PricedQueue&)) {
  double sum = 0;
  double parcels = 0;
  for (const PricedQueue& lane : problem.lanes) {
    sum += measure(lane) * static_cast<double>(lane.size());
    parcels += static_cast<double>(lane.size());
  }
  return sum / parcels;
}

double round_trip_of(const PricedQueue& lane) { return to_double(lane.terms().round_trip); }

double scale_on(const PricedQueue& lane) {
  const double weight =
      static_cast<double>(lane.weight(0, lane.size())) / static_cast<double>(lane.size());
  return std::max(to_double(lane.terms().flat), weight * round_trip_of(lane));
}

}  // namespace

double scale_of_prices(const Problem& problem) { return typical(problem, scale_on); }

std::vector<Time> instants_to_price(const Problem& problem, std::vector<Time> times,
                                    std::size_t most) {
  std::sort(times.begin(), times.end());
  std::int64_t grain = 0;
  Time reach;
  for (const Time time : times) grain = std::gcd(grain, (time - times[0]).ticks());
  for (const PricedQueue& lane : problem.lanes) {
    grain = std::gcd(grain, lane.terms().round_trip.ticks());
    reach = std::max(reach, lane.terms().round_trip);
  }
  if (reach == Time{}) return {};
  reach = Time(std::min<std::int64_t>(reach.ticks(), never.ticks() / 32) * 3);
  double covered = to_double(reach);
  for (std::size_t i = 1; i < times.size(); ++i)
    covered += to_double(std::min(reach, times[i] - times[i - 1]));
  const double least = covered / static_cast<double>(most);
  if (least > static_cast<double>(grain)) {  // A step that divides the round trip loses the least.
    const double trip = typical(problem, round_trip_of);
    grain = std::llround(least < trip ? trip / std::floor(trip / least) : least);
  }
  std::vector<Time> instants;
  Time next = times[0];
  for (const Time time : times) {
    next = std::max(next, times[0] + Time(((time - times[0]).ticks() / grain + 1) * grain));
    for (; next <= time + reach; next += Time(grain)) instants.push_back(next);
  }
  return instants;
}

std::vector<double> find_prices(Relaxation& relaxation, int rounds, Count steps,
                                const std::function<bool(double, Cost)>& go_on) {
  constexpr double momentum = 0.7;
  constexpr double last_step = 0.003;
  const Problem& problem = relaxation.problem();
  const std::span<const Time> instants = relaxation.instants();
  double spacing = HUGE_VAL;
  for (std::size_t i = 1; i < instants.size(); ++i)
    spacing = std::min(spacing, to_double(instants[i] - instants[i - 1]));
  const double first_step =
      4 * scale_of_prices(problem) * std::min(1.0, spacing / typical(problem, round_trip_of));

  std::vector<double> prices(instants.size());
  std::vector<float> excess(instants.size());
  std::vector<std::int32_t> away;
  relaxation.solve(prices);
  std::vector<double> best = prices;
  Cost highest = relaxation.bound();
  const Count start = relaxation.steps();
  for (int round = 0;; ++round, check_stop()) {
    const double done = std::max(
        static_cast<double>(round) / rounds,
        static_cast<double>(relaxation.steps() - start + 1) / static_cast<double>(steps + 1));
    if (done >= 1 || instants.empty() || (go_on && !go_on(done, highest))) break;
    relaxation.count_away(away);
    const double step = first_step * std::pow(last_step, done);
    const auto vehicles = static_cast<double>(problem.vehicles);
    for (std::size_t i = 0; i < prices.size(); ++i) {
      excess[i] = static_cast<float>(momentum * excess[i] + (1 - momentum) * (away[i] - vehicles));
      prices[i] = std::max(0.0, prices[i] + step * excess[i]);
    }
    relaxation.solve(prices);
    if (relaxation.bound() <= highest) continue;
    highest = relaxation.bound();
    best = prices;
  }
  if (relaxation.bound() < highest) relaxation.solve(best);
  return best;
}

}  // namespace batchsim::fleet
