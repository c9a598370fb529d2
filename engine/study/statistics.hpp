#pragma once

#include <span>

namespace batchsim {

/// The sample must have at least one value.
double mean_of(std::span<const double> sample);

double students_quantile(double probability, double degrees_of_freedom);

/// Half the width of Student's 95% interval for the mean. It needs two values or more.
double half_interval(std::span<const double> sample);

/// The two-sided p-value of the paired t-test that two samples, of two values or more, have the
/// same mean.
double paired_p_value(std::span<const double> first, std::span<const double> second);

}  // namespace batchsim
