#include "study/statistics.hpp"

#include <boost/math/distributions/students_t.hpp>
#include <cassert>
#include <cmath>
#include <vector>

namespace batchsim {
namespace {

double standard_error(std::span<const double> sample) {
  assert(sample.size() > 1);
  const double mean = mean_of(sample);
  const auto size = static_cast<double>(sample.size());
  double squares = 0;
  for (const double value : sample) squares += (value - mean) * (value - mean);
  return std::sqrt(squares / (size - 1) / size);
}

boost::math::students_t distribution_for(std::span<const double> sample) {
  return {static_cast<double>(sample.size() - 1)};
}

}  // namespace

double mean_of(std::span<const double> sample) {
  if (std::isinf(sample[0])) return sample[0];
  long double offsets = 0;  // From the first value, so that equal values are their own mean.
  for (const double value : sample) offsets += static_cast<long double>(value) - sample[0];
  return static_cast<double>(sample[0] + offsets / static_cast<long double>(sample.size()));
}

double students_quantile(double probability, double degrees_of_freedom) {
  return quantile(boost::math::students_t(degrees_of_freedom), probability);
}

double half_interval(std::span<const double> sample) {
  return quantile(distribution_for(sample), 0.975) * standard_error(sample);
}

double paired_p_value(std::span<const double> first, std::span<const double> second) {
  std::vector<double> differences(first.begin(), first.end());
  for (std::size_t i = 0; i < differences.size(); ++i) differences[i] -= second[i];
  const double mean = mean_of(differences);
  const double error = standard_error(differences);
  if (error == 0) return mean == 0 ? 1 : 0;
  return 2 * cdf(complement(distribution_for(differences), std::abs(mean) / error));
}

}  // namespace batchsim
