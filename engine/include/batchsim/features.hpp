// The parts of the model that a scenario may use. docs/reference/features.md describes them.
#pragma once

#include <cstdint>

namespace batchsim {

enum class Feature {
  calendar,
  capacity,
  promises,
  handling,
  loads,
  priorities,
  tariff,
  lane_costs,
  routes,
  two_stages,
  history,
  lookahead,
  next_window,
  forecast,
  noise,
  volume,
  fleet,
  hiring,
  fines,
  time_per_load,
  waits_until_return,
  free_deliveries,
  delay_shape
};

/// A set of features, written as `Feature::calendar | Feature::capacity`.
class Features {
 public:
  constexpr Features() = default;
  constexpr Features(Feature one) : bits_(1U << static_cast<unsigned>(one)) {}

  constexpr bool has_any(Features others) const { return (bits_ & others.bits_) != 0; }
  constexpr void add(Features more, bool present = true) { bits_ |= present ? more.bits_ : 0; }

 private:
  std::uint32_t bits_ = 0;
};

constexpr Features operator|(Features a, Features b) {
  a.add(b);
  return a;
}
constexpr Features operator|(Feature a, Feature b) { return Features(a) | b; }

/// The features that limit when or what a delivery may take.
inline constexpr Features dispatch_rules =
    Feature::calendar | Feature::capacity | Feature::promises;
/// The features that make prices or delay costs differ from order to order.
inline constexpr Features bills = Feature::tariff | Feature::priorities;
/// The features that make the cost more than a flat price for each delivery plus the waits.
inline constexpr Features real_prices = bills | Feature::routes | Feature::hiring | Feature::fines;
/// The features that give lanes prices of their own.
inline constexpr Features own_prices =
    Feature::lane_costs | Feature::tariff | Feature::routes | Feature::hiring | Feature::fines;
/// The features under which lanes depend on each other, and so are run and solved together.
inline constexpr Features shared_vehicles = Feature::routes | Feature::fleet;

/// The features that make a fleet a pool of batch servers.
inline constexpr Features batch_servers =
    Feature::time_per_load | Feature::waits_until_return | Feature::free_deliveries;

}  // namespace batchsim
