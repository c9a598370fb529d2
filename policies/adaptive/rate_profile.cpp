#include "adaptive/rate_profile.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "adaptive/shrinkage.hpp"

namespace batchsim::policies {
namespace {

constexpr double periods_remembered = 12;
constexpr double points_remembered = 100;  // At least.
constexpr double least_evidence = 2;
constexpr std::size_t most_turns = 7;

/// Points and time in each bin of a period, both weighted by their age.
struct Folded {
  std::vector<double> points;
  std::vector<double> time;
  double noise = 1;  // The variance of a bin's points over their mean. Clusters raise it.

  double rate() const {
    return std::accumulate(points.begin(), points.end(), 0.0) /
           std::accumulate(time.begin(), time.end(), 0.0);
  }
};

/// The first point only starts the clock.
Folded fold(std::span<const Arrival> points, double end, const Rhythm& rhythm, std::size_t bins) {
  const double width = rhythm.period() / static_cast<double>(bins);
  const auto place = [&](double time) { return (time - rhythm.start) / width; };
  const auto bin_at = [&](double whole) {
    return static_cast<std::size_t>(whole - std::floor(whole / static_cast<double>(bins)) *
                                                static_cast<double>(bins));
  };
  const double first = place(points.front().time);
  const double last = place(end);
  const double memory =
      std::max(periods_remembered * static_cast<double>(bins),
               points_remembered * (last - first) / static_cast<double>(points.size()));
  Folded folded{std::vector<double>(bins), std::vector<double>(bins)};
  const double fade =
      std::exp(-static_cast<double>(bins) / memory);  // From one period to the next.
  for (std::size_t back = 0;
       back < bins && std::floor(last) - static_cast<double>(back) >= std::floor(first); ++back) {
    const double whole = std::floor(last) - static_cast<double>(back);
    const double visits = std::floor((whole - std::floor(first)) / static_cast<double>(bins)) + 1;
    const double oldest = std::pow(fade, visits - 1);
    const double missed =
        (back == 0 ? whole + 1 - last : 0) +
        (bin_at(whole) == bin_at(std::floor(first)) ? oldest * (first - std::floor(first)) : 0);
    folded.time[bin_at(whole)] = width * std::exp((whole - last) / memory) *
                                 std::max(0.0, (1 - oldest * fade) / (1 - fade) - missed);
  }
  std::vector<double> squares(bins);
  double all_squared_weights = 0;
  for (std::size_t i = 1; i < points.size();) {
    const double whole = std::floor(place(points[i].time));
    double count = 0;
    for (; i < points.size() && place(points[i].time) < whole + 1; ++i) count += points[i].events;
    const double weight = std::exp((whole - last) / memory);
    folded.points[bin_at(whole)] += weight * count;
    squares[bin_at(whole)] += weight * count * count;
    all_squared_weights += weight * weight * count;
  }
  const double all = std::accumulate(folded.points.begin(), folded.points.end(), 0.0);
  double spread = 0;  // Among the visits to one bin.
  double freedom = 0;
  for (std::size_t bin = 0; bin < bins; ++bin) {
    const double visits = folded.time[bin] / width;
    if (visits <= 1) continue;
    spread += squares[bin] - folded.points[bin] * folded.points[bin] / visits;
    freedom += folded.points[bin] * (1 - 1 / visits);
  }
  folded.noise =
      std::max(1.0, freedom > 0 ? spread / freedom : 1) * (all > 0 ? all_squared_weights / all : 1);
  return folded;
}

/// Scales `rates` by a factor for each group of bins. Returns false, and does nothing, without
/// evidence.
template <class Group>
bool explain(const Folded& folded, std::vector<double>& rates, std::size_t groups, Group group_of) {
  CellCounts counts(groups);
  for (std::size_t bin = 0; bin < rates.size(); ++bin)
    counts.add(group_of(bin), folded.points[bin], rates[bin] * folded.time[bin]);
  if (counts.evidence(folded.noise) < least_evidence) return false;
  const std::vector<double> factors = counts.factors(folded.noise);
  for (std::size_t bin = 0; bin < rates.size(); ++bin) rates[bin] *= factors[group_of(bin)];
  return true;
}

}  // namespace

RateProfile::RateProfile(std::span<const Arrival> points, double end, Rhythm rhythm) {
  const double span = end - points.front().time;
  if (span < 1.5 * rhythm.period()) rhythm.turns = 1;
  if (rhythm.cycle == 0 || span < rhythm.cycle) {
    double events = 0;
    for (const Arrival point : points.subspan(1)) events += point.events;
    set_rates({events / span});
    return;
  }
  const Folded folded = fold(points, end, rhythm, rhythm.bins * rhythm.turns);
  std::vector<double> rates(folded.time.size(), folded.rate());
  const bool daily =
      explain(folded, rates, rhythm.bins, [&](std::size_t bin) { return bin % rhythm.bins; });
  bool weekly = rhythm.turns > 1 && explain(folded, rates, rhythm.turns,
                                            [&](std::size_t bin) { return bin / rhythm.bins; });
  weekly = (rhythm.turns > 1 &&
            explain(folded, rates, rates.size(), [](std::size_t bin) { return bin; })) ||
           weekly;
  if (!weekly) rhythm.turns = 1;
  if (daily || weekly) rhythm_ = rhythm;
  rates.resize(daily || weekly ? rhythm.bins * rhythm.turns : 1);
  set_rates(rates);
}

void RateProfile::set_rates(const std::vector<double>& rates) {
  period_ = rhythm_.cycle > 0 ? rhythm_.period() : 1;
  peak_ = std::ranges::max(rates);
  sums_.assign(1, 0);
  for (const double rate : rates)
    sums_.push_back(sums_.back() + rate * period_ / static_cast<double>(rates.size()));
}

double RateProfile::expected_by(double time) const {
  if (sums_.size() == 2) return sums_[1] * time;
  const double periods = (time - rhythm_.start) / period_;
  const double whole = std::floor(periods);
  const double place = (periods - whole) * static_cast<double>(sums_.size() - 1);
  const std::size_t bin = std::min(static_cast<std::size_t>(place), sums_.size() - 2);
  return whole * sums_.back() + sums_[bin] +
         (place - static_cast<double>(bin)) * (sums_[bin + 1] - sums_[bin]);
}

std::size_t RateProfile::best_turns(std::span<const Arrival> points, double cycle) {
  std::size_t best = 1;
  double strongest = 2 * least_evidence;  // Several are tried.
  for (std::size_t turns = 2; turns <= most_turns; ++turns) {
    const Rhythm rhythm{cycle, turns};
    if (points.back().time - points.front().time < 2 * rhythm.period()) break;
    const Folded folded = fold(points, points.back().time, rhythm, 2 * turns);
    const double rate = folded.rate();
    CellCounts halves(2);
    for (std::size_t bin = 0; bin < 2 * turns; ++bin)
      halves.add(bin % 2, folded.points[bin], rate * folded.time[bin]);
    const std::vector<double> factors = halves.factors(folded.noise);
    CellCounts counts(2 * turns);
    for (std::size_t bin = 0; bin < 2 * turns; ++bin)
      counts.add(bin, folded.points[bin], rate * factors[bin % 2] * folded.time[bin]);
    if (counts.evidence(folded.noise) <= strongest) continue;
    strongest = counts.evidence(folded.noise);
    best = turns;
  }
  return best;
}

}  // namespace batchsim::policies
