#include "adaptive/period.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <complex>
#include <numbers>
#include <numeric>
#include <vector>

namespace batchsim::policies {
namespace {

constexpr std::size_t most_bins = 8192;
constexpr std::size_t neighbours = 24;  // On each side of a frequency.

using Wave = std::complex<float>;

/// The unit circle, in as many steps as the longest transform has.
const std::vector<Wave>& circle() {
  static const std::vector<Wave> steps = [] {
    std::vector<Wave> all(2 * most_bins);
    for (std::size_t i = 0; i < all.size(); ++i)
      all[i] = Wave(std::polar(1.0, std::numbers::pi * static_cast<double>(i) / most_bins));
    return all;
  }();
  return steps;
}

/// The discrete Fourier transform, of a power of two of values, with its results in bit-reversed
/// order.
void transform(std::vector<Wave>& values) {
  const std::vector<Wave>& turn = circle();
  for (std::size_t half = values.size() / 2; half > 0; half /= 2) {
    const std::size_t stride = most_bins / half;
    for (std::size_t start = 0; start < values.size(); start += 2 * half) {
      for (std::size_t i = 0; i < half; ++i) {
        const Wave apart = values[start + i] - values[start + half + i];
        const Wave by = turn[i * stride];
        values[start + i] += values[start + half + i];
        values[start + half + i] = {apart.real() * by.real() - apart.imag() * by.imag(),
                                    apart.real() * by.imag() + apart.imag() * by.real()};
      }
    }
  }
}

/// The power at 0, 1/2, 1, ... cycles over the points' span, up to half of `bins`.
std::vector<float> spectrum(std::span<const Arrival> points, double events, std::size_t bins) {
  std::vector<Wave> values(2 * bins);
  std::fill_n(values.begin(), bins, -static_cast<float>(events) / static_cast<float>(bins));
  const double per_tick =
      (static_cast<double>(bins) - 0.5) / (points.back().time - points.front().time);
  for (const Arrival point : points)
    values[static_cast<std::size_t>((point.time - points.front().time) * per_tick)] +=
        static_cast<float>(point.events);
  transform(values);
  std::vector<float> power(bins);
  for (std::size_t i = 0, reversed = 0; i < bins; ++i) {
    power[i] = values[reversed].real() * values[reversed].real() +
               values[reversed].imag() * values[reversed].imag();
    std::size_t bit = bins;
    for (; (reversed & bit) != 0; bit /= 2) reversed ^= bit;
    reversed |= bit;
  }
  return power;
}

double power_at(std::span<const Arrival> points, double frequency) {
  const std::vector<Wave>& turn = circle();
  Wave sum;
  for (const Arrival point : points) {
    const double steps = (point.time - points.front().time) * frequency * 2 * most_bins;
    sum += static_cast<float>(point.events) *
           turn[static_cast<std::size_t>(static_cast<std::int64_t>(steps)) % (2 * most_bins)];
  }
  return std::norm(sum);
}

}  // namespace

/// Without a rhythm each power is exponential about the level around it, so a peak has to pass the
/// logarithm of the number of frequencies by a margin.
double find_period(std::span<const Arrival> points, double shortest) {
  const std::size_t bins = std::clamp<std::size_t>(std::bit_ceil(points.size()), 1024, most_bins);
  const double span = points.back().time - points.front().time;
  double events = 0;
  for (const Arrival point : points) events += point.events;
  const std::vector<float> power = spectrum(points, events, bins);
  std::vector<double> sums(bins + 1);
  for (std::size_t i = 0; i < bins; ++i) sums[i + 1] = sums[i] + power[i];
  const double threshold = std::log(static_cast<double>(bins)) + 4;
  std::size_t best = 0;
  for (std::size_t i = 6; i + 3 < bins && static_cast<double>(i) * shortest < 2 * span; ++i) {
    const std::size_t low = i - std::min(i - 1, neighbours);
    const std::size_t high = std::min(bins, i + neighbours);
    const double around =
        (sums[high] - sums[i + 3] + sums[i - 2] - sums[low]) / static_cast<double>(high - low - 5);
    if (power[i] > threshold * std::max(around, events) && (best == 0 || power[i] > power[best]))
      best = i;
  }
  return best == 0 ? 0 : refine_period(points, 2 * span / static_cast<double>(best));
}

double refine_period(std::span<const Arrival> points, double period) {
  double frequency = 1 / period;
  const double span = points.back().time - points.front().time;
  for (const double cycles : {0.25, 0.1}) {
    const double step = std::min(cycles / span, frequency / 8);
    const std::array power{power_at(points, frequency - step), power_at(points, frequency),
                           power_at(points, frequency + step)};
    const double bend = 2 * power[1] - power[0] - power[2];
    frequency += step * (bend > 0 ? std::clamp((power[2] - power[0]) / (2 * bend), -1.0, 1.0)
                         : power[2] > power[0] ? 1
                                               : -1);
  }
  return 1 / frequency;
}

}  // namespace batchsim::policies
