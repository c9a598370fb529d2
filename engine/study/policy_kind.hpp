#pragma once

#include <functional>

#include "model/features.hpp"
#include "model/scale.hpp"
#include "simulation/driver.hpp"

namespace batchsim {

/// What a policy has to know of its lane's past. A live dock keeps no more than that.
enum class Memory {
  whole_run,  ///< Only the same object, or one that was shown the same run, decides as it does.
  none,       ///< The present view is all that it goes by.
  learnt      ///< The latest points. Its lanes' policies are `PatientPolicy`s that take surprises.
};

/// The group in which a policy is listed.
enum class Purpose { first_choice, own, simple, planning, routes, forecasts, paper, earlier };

/// A type of policy, with what only the built-in ones and the library's callers can declare.
struct PolicyKind : PolicyType {
  using Factory = std::function<std::unique_ptr<Policy>(const Setup&)>;

  Factory factory = {};                                               ///< By default, `make`.
  std::function<void(const std::function<void()>&)> around_run = {};  ///< See `OwnPolicy`.
  Driver driver = nullptr;       ///< One that suits every policy which the factory makes.
  bool replays_history = false;  ///< It stands for what was really shipped, and makes no policy.
  /// Set for one that first reads a lane's whole input, and makes no policy either.
  Outcome (*in_hindsight)(const Lane&, const Instance&, const Scale&, Observer*) = nullptr;
  /// It makes the `RoutePolicy` for lanes that share their trips. By default, each decides alone.
  Factory route_factory = {};
  /// The same for a fleet, or for a lane with fines, where there are no trips.
  Factory fleet_factory = {};
  /// It leaves once the delay reaches D. So with hiring and no rule, its ratio is 1 + H/D.
  bool balances = false;
  Features refuses = {};
  Features changes_under = {};  ///< With any of these, it does what `becomes` says.
  const char* becomes = "";
  bool reads_tariff = false;
  bool follows_the_lanes = false;  ///< It gives way to the policy that the lanes table names.
  Memory memory = Memory::whole_run;
  const char* forgets_with = nullptr;  ///< A parameter that makes its memory `none`.
  const char* drawn = nullptr;         ///< A parameter that leaves nothing to chance.
  Purpose purpose = Purpose::own;
  /// How many lots of the past a fresh policy is shown when it takes over a live lane.
  std::size_t past_shown = 256;
};

/// For a small final class that is made from a `Setup`. It is compiled into the event loop.
template <class Final, bool looks = false>
PolicyKind inlined(PolicyType type) {
  assert(looks == (type.sight != Sight::none));
  type.make = make<Final>;
  return {std::move(type), {}, {}, drive_inlined<Final, looks>};
}

/// Declares that a policy goes by the present view alone, if any such parameter is given.
inline PolicyKind without_memory(PolicyKind kind, const char* parameter = nullptr) {
  kind.forgets_with = parameter;
  if (parameter == nullptr) kind.memory = Memory::none;
  return kind;
}

/// For a type whose policies are `PatientPolicy`s, and of the class `Plain` without rules.
template <class Plain>
PolicyKind planner(PolicyType type) {
  return {std::move(type), {}, {}, drive_planner<Plain>};
}

}  // namespace batchsim
