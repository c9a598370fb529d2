#pragma once

#include <array>
#include <optional>
#include <string_view>
#include <utility>

namespace batchsim {

/// Minutes east of UTC, for an abbreviation that exports use in one sense only. AST, BST, CDT, CST,
/// GST and IST are missing on purpose: each stands for several zones.
constexpr std::optional<int> offset_of_abbreviation(std::string_view name) {
  constexpr auto known = std::to_array<std::pair<std::string_view, int>>(
      {{"HST", -600}, {"AKST", -540}, {"AKDT", -480}, {"PST", -480}, {"PDT", -420}, {"MST", -420},
       {"MDT", -360}, {"EST", -300},  {"EDT", -240},  {"NST", -210}, {"NDT", -150}, {"BRT", -180},
       {"UT", 0},     {"WET", 0},     {"WEST", 60},   {"CET", 60},   {"CEST", 120}, {"MEZ", 60},
       {"MESZ", 120}, {"EET", 120},   {"EEST", 180},  {"WAT", 60},   {"SAST", 120}, {"EAT", 180},
       {"MSK", 180},  {"PKT", 300},   {"WIB", 420},   {"SGT", 480},  {"HKT", 480},  {"AWST", 480},
       {"JST", 540},  {"KST", 540},   {"ACST", 570},  {"ACDT", 630}, {"AEST", 600}, {"AEDT", 660},
       {"NZST", 720}, {"NZDT", 780}});
  if (name.empty()) return std::nullopt;
  for (const auto& [abbreviation, minutes] : known) {
    if (abbreviation == name) return minutes;
  }
  return std::nullopt;
}

}  // namespace batchsim
