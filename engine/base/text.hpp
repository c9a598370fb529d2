// Small operations on names and on users' text.
#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "base/unicode.hpp"

namespace batchsim {

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr char to_lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c + 32) : c; }
constexpr bool is_letter(char c) { return to_lower(c) >= 'a' && to_lower(c) <= 'z'; }

/// Without spaces, tabs and no-break spaces at either end.
[[gnu::always_inline]] constexpr std::string_view trim(std::string_view text) {
  // Most text starts and ends with a visible ASCII character, and that is quick to see.
  const auto visible = [](char c) { return static_cast<signed char>(c) > ' '; };
  if (!text.empty() && visible(text.front()) && visible(text.back())) return text;
  const auto blank = [](char c) { return c == ' ' || c == '\t' || c == '\0'; };
  while (!text.empty() && (blank(text.front()) || text.starts_with("\xC2\xA0"))) {
    text.remove_prefix(blank(text.front()) ? 1 : 2);
  }
  while (!text.empty() && (blank(text.back()) || text.ends_with("\xC2\xA0"))) {
    text.remove_suffix(blank(text.back()) ? 1 : 2);
  }
  return text;
}

/// How many letters have to be added, dropped or changed to make one of the other, in any case.
std::size_t edit_distance(std::string_view a, std::string_view b);

std::string lower_case(std::string_view text);

/// With a hyphen for each dash and minus sign.
std::string with_plain_dashes(std::string text);

/// The trimmed pieces between separators.
std::vector<std::string_view> split(std::string_view text, std::string_view separator);

std::string joined(const std::vector<std::string>& items, std::string_view separator);
/// "a", "a and b", "a, b and c". There is at least one.
std::string in_words(std::vector<std::string> items);

constexpr bool has_part(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}
/// Whether a spreadsheet would take it for a formula, were it not for any apostrophes before it.
constexpr bool starts_like_formula(std::string_view text) {
  const std::size_t first = text.find_first_not_of('\'');
  return first != std::string_view::npos && has_part("=+-@\t\r", text.substr(first, 1));
}
/// Whether `word` is one of `words`, which are separated by spaces; or whether it has one in it.
bool is_one_of(std::string_view word, std::string_view words);
bool has_one_of(std::string_view word, std::string_view words);

/// In quotes, printable, and cut to a length that suits a message.
std::string quote(std::string_view text);

/// The first few, each in quotes: "'a', 'b', ...".
std::string some_of(const std::vector<std::string>& items);

/// A share for people: "0.4%", "15%", "3,920%". It is "0%" or "100%" only if it is exactly that.
std::string percent(double share);

/// "1 order", "22,061 orders".
std::string counted(long long count, std::string_view one, std::string_view many = {});

/// "22,061".
std::string grouped(long long number);

/// Throws an InputError that calls `name` an unknown `what`, and offers the nearest of `known`.
[[noreturn]] void refuse_unknown(std::string_view what, std::string_view name,
                                 const std::vector<std::string>& known);

/// The enumerator whose position in `names` is that of `name`.
template <class Enum, std::size_t size>
Enum parse_choice(std::string_view what, std::string_view name,
                  const std::array<std::string_view, size>& names) {
  for (std::size_t i = 0; i < size; ++i) {
    if (names[i] == name) return static_cast<Enum>(i);
  }
  refuse_unknown(what, name, {names.begin(), names.end()});
}

template <class Enum, std::size_t size>
constexpr std::string_view name_of(Enum value, const std::array<std::string_view, size>& names) {
  return names[static_cast<std::size_t>(value)];
}

}  // namespace batchsim
