#include "proved/ratio.hpp"

#include <cmath>
#include <stdexcept>

namespace batchsim::policies {

Ratio Ratio::of_certified(const Setup& setup) {
  const auto ratio = setup.get<double>("ratio");
  if (!ratio) return {setup.break_even.ticks(), (setup.break_even + setup.lookahead).ticks()};
  if (*ratio < 1 || *ratio > 1000) throw std::invalid_argument("ratio must be from 1 to 1000");
  constexpr std::int64_t base = 1'000'000'000;
  return {std::llround((*ratio - 1) * base), base};
}

Ratio Ratio::of_averbakh_baysan(const Setup& setup) {
  const Wide d = setup.break_even.ticks();
  const Wide t = setup.lookahead.ticks();
  return t < 2 * d ? Ratio{2 * d, 2 * d + t} : Ratio{d, t};
}

Ratio Ratio::proved(const Setup& setup) {
  const Wide d = setup.break_even.ticks();
  const Wide t = setup.lookahead.ticks();
  return 3 * t < 4 * d ? Ratio{5 * d, 5 * d + 3 * t} : Ratio{2 * d, 3 * t};
}

Parameter Ratio::parameter() {
  return {"ratio", Parameter::Kind::number, "the ratio R to certify; by default (2D+T)/(D+T)"};
}

}  // namespace batchsim::policies
