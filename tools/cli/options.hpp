// The flags, and which commands take which.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "scenario/scenario.hpp"
#include "model/error.hpp"

namespace batchsim::cli {

/// Flags come in groups. A command names the groups that it takes.
namespace takes {
inline constexpr unsigned file = 1U << 0;
inline constexpr unsigned costs = 1U << 1;
inline constexpr unsigned policies = 1U << 2;
inline constexpr unsigned plugins = 1U << 3;
inline constexpr unsigned replications = 1U << 4;
inline constexpr unsigned optimum = 1U << 5;
inline constexpr unsigned by_lane = 1U << 6;
inline constexpr unsigned log = 1U << 7;
inline constexpr unsigned schedule = 1U << 8;
inline constexpr unsigned search = 1U << 9;
inline constexpr unsigned points = 1U << 10;
inline constexpr unsigned replication = 1U << 11;
}  // namespace takes

/// The flags that were given, by their long names. The positional argument is "file".
class Options {
 public:
  /// Throws an InputError for bad usage.
  Options(const std::vector<std::string>& arguments, unsigned groups);

  bool has(std::string_view flag) const { return values_.contains(flag); }
  std::vector<std::string> all(std::string_view flag) const;
  std::optional<std::string> get(std::string_view flag) const;
  Count count(std::string_view flag, Count least, Count most, Count otherwise) const;

  /// Applies the flags that stand for scenario keys.
  void override_settings(Scenario& scenario) const;

 private:
  std::map<std::string, std::vector<std::string>, std::less<>> values_;
};

std::string describe_flags(unsigned groups);

/// The text, followed by the flag that stands for the remedy's key.
std::string with_remedy(const std::string& text, const Remedy& remedy);

}  // namespace batchsim::cli
