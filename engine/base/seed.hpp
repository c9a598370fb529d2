#pragma once

#include <cstdint>
#include <string_view>

namespace batchsim {

/// A seed for the `index`-th part of a job that was seeded with `seed`: one step of SplitMix64.
/// Stored results depend on it, so it must never change.
constexpr std::uint64_t derive_seed(std::uint64_t seed, std::uint64_t index) {
  std::uint64_t bits = seed + (index + 1) * 0x9E3779B97F4A7C15;
  bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
  bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
  return bits ^ (bits >> 31);
}

/// A number in [0, 1) from the top bits of `bits`.
constexpr double unit_interval(std::uint64_t bits) {
  return static_cast<double>(bits >> 11) * 0x1p-53;
}

/// A lane's seed follows from its name, so it does not matter when the lane first has an order.
constexpr std::uint64_t seed_for_name(std::uint64_t seed, std::string_view name) {
  for (const char letter : name) seed = derive_seed(seed, static_cast<unsigned char>(letter));
  return derive_seed(seed, 0);
}

}  // namespace batchsim
