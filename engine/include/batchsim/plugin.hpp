// How a policy is described and built. The built-in policies and plugins do it the same way.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "batchsim/features.hpp"
#include "batchsim/policy.hpp"
#include "batchsim/route.hpp"

namespace batchsim {

/// Raised whenever these headers change. A plugin loads only if it was built for this version.
inline constexpr int interface_version = 5;

/// A setting that users write as `policy:name=value`.
struct Parameter {
  /// The value reaches the policy as a `Count` (at least 1), a `double`, a `Time` or a string.
  enum class Kind { count, number, duration, choice };

  std::string name;
  Kind kind = Kind::number;
  std::string help;
  std::vector<std::string> choices = {};
  bool replaces_memory = false;  ///< If the user gives this parameter, the policy needs no past:
                                 ///< its memory is `Memory::none`.
  bool replaces_chance =
      false;  ///< If the user gives this parameter, the policy is no longer `randomized`.
  bool needs_whole_input =
      false;  ///< If the user gives this parameter, the policy cannot run live.
};

using Arguments =
    std::map<std::string, std::variant<Count, double, Time, std::string>, std::less<>>;

/// `points` release points, `interval` apart, of `size` orders each.
struct Homogeneous {
  Count points = 0;
  Time interval;
  Count size = 1;
};

/// What a policy is told before a run. Copy what you need, since this object does not last.
struct Setup {
  Time break_even;         ///< D: the wait of one order that costs as much as a delivery.
  Time lookahead;          ///< T: how far ahead the policy sees.
  std::uint64_t seed = 0;  ///< The only source of chance that a policy may use.
  Wide clock = 0;          ///< Ticks from the user's time 0 (midnight, for dates) to `Time{}`.
  std::optional<Homogeneous> horizon = {};  ///< All the releases, for a type with `knows_horizon`.
  const Arguments* arguments = nullptr;
  DispatchRules rules = {};
  double ticks_per_unit = 1;  ///< The ticks in one unit of the user's time.
  Time day = {};              ///< How long a day is; 0 if times have no unit.
  /// The forecast, in order of time, for a type that reads one. It outlives the run.
  std::optional<std::span<const Release>> forecast = {};

  /// The policy takes over a live lane that is already running. Its first view may have a past, and
  /// orders that are long overdue. Later views may add points before `known_until`, but only after
  /// all the known ones.
  bool resumes = false;
  bool shares_trips = false;  ///< The lanes are the stops of a route.
  /// The lane's rate card, or null with a flat price. With a card, `break_even` is for the lightest
  /// consignment. The card outlives the run.
  const Tariff* tariff = nullptr;
  /// The fines for being late, or null if there are none. They are not scaled by `weight_unit`, and
  /// they outlive the run.
  const Fines* fines = nullptr;
  /// With fines: how long after its release an order is due. `rules.max_wait` is then `never`.
  Time due_after = never;
  Count vehicles = 0;  ///< The size of the fleet; 0 if a vehicle is always at hand.
  /// What a hired vehicle costs on top of a delivery, if one can be had.
  std::optional<Cost> hiring_premium = {};
  Time round_trip = {};  ///< With a fleet, how long a vehicle is away, apart from its `service`.
  Service service = {};
  bool deliveries_are_free = false;  ///< D is 0 on every lane, and only waiting costs.
  /// For a `RoutePolicy` with a forecast: gives the forecast of the lane with that index and name.
  std::function<std::vector<Release>(std::size_t, const std::string&)> forecast_of_lane = {};

  Cost delivery_cost() const { return 1 * break_even; }

  /// The value that the user gave a parameter, if any.
  template <class Value>
  std::optional<Value> get(std::string_view name) const {
    if (arguments == nullptr) return std::nullopt;
    const auto found = arguments->find(name);
    if (found == arguments->end()) return std::nullopt;
    return std::get<Value>(found->second);
  }
};

/// How much of its window a policy reads. The simulator shows it no more, and does not wake it for
/// the rest.
enum class Sight { none, next_point, window };

/// Whether a policy reads `Setup::forecast`, and whether it can do without.
enum class Foresight : std::uint8_t { none, optional, required };

/// What a policy has to know of its lane's past. A live dock keeps no more than that, and shows it
/// to a fresh policy that takes over.
enum class Memory : std::uint8_t {
  whole_run,  ///< The policy needs the whole run to decide as it would have. A fresh one is shown
              ///< the last 16,384 points.
  recent,     ///< As `whole_run`, but a fresh policy needs only the last 256 points.
  learnt,     ///< The policy uses the last 16,384 points, and implements `Policy::take_surprise`.
  none        ///< The policy uses only the present view.
};

/// A name may stand for something that the simulator does itself. Such a type has no `make`.
enum class StandsFor : std::uint8_t {
  a_policy,
  history,         ///< The deliveries that were really made.
  best_hand_rule,  ///< Each lane's best rule to follow by hand, chosen in hindsight.
};

using PolicyMaker = std::function<std::unique_ptr<Policy>(const Setup&)>;

/// A kind of policy. `make` is called from several threads at once. It may throw
/// `std::invalid_argument` to refuse its arguments.
struct PolicyType {
  std::string name;
  std::string rule;  ///< One line that says when the policy delivers.
  PolicyMaker make = {};
  std::vector<Parameter> parameters = {};
  Sight sight = Sight::window;
  std::string guarantee = "none stated";    ///< The worst-case ratio and its status, in words.
  double (*ratio)(const Setup&) = nullptr;  ///< The worst-case ratio with a full window.
  bool randomized = false;                  ///< The policy draws on `Setup::seed`.
  bool knows_horizon = false;               ///< The policy is offline, and needs `Setup::horizon`.
  Foresight foresight = Foresight::none;
  /// The rules under which `ratio` holds. No ratio is shown under any other rule, or if `ratio`
  /// returns 0.
  RuleSet ratio_allows = 0;
  /// `make` returns a `RoutePolicy`, which decides for all the lanes of a route or a fleet.
  /// `Setup::break_even` is then the cost of a trip. If this is false, each lane gets its own
  /// policy, for which a delivery costs a trip and a stop.
  bool for_routes = false;
  /// For a type whose `make` is for one lane: makes the `RoutePolicy` that is used in its place
  /// when lanes share trips or a fleet.
  PolicyMaker make_for_routes = {};
  Features refuses = {};  ///< A scenario with one of these is refused, and the feature is named.
  Memory memory = Memory::whole_run;
  StandsFor stands_for = StandsFor::a_policy;
  bool follows_the_lanes =
      false;  ///< A lane that has a policy in the lanes file follows that one instead.
  /// If set, this is called with each run of a lane, and has to carry it out. Use it to hold a lock
  /// during the run.
  std::function<void(const std::function<void()>&)> around_run = {};
  std::string label = {};  ///< What results show in place of `name`. It may be any text.
};

/// A `PolicyType::make` for a class that is constructed from a `Setup`.
template <class OwnClass>
std::unique_ptr<Policy> make(const Setup& setup) {
  return std::make_unique<OwnClass>(setup);
}

}  // namespace batchsim

/// Exports one or more `PolicyType`s from a shared library. Use it once, at global scope.
#define BATCHSIM_PLUGIN(...)                                                   \
  extern "C" [[gnu::visibility("default")]] int batchsim_interface_version() { \
    return ::batchsim::interface_version;                                      \
  }                                                                            \
  extern "C" [[gnu::visibility("default")]] void batchsim_policy_types(        \
      ::std::vector<::batchsim::PolicyType>& types) {                          \
    types = {__VA_ARGS__};                                                     \
  }
