#include "tables/cell_number.hpp"

#include <algorithm>
#include <string>

#include "base/text.hpp"

namespace batchsim {
namespace {

/// Removes a separator of thousands from the front of `text`.
bool take_grouping(std::string_view& text, DecimalMark mark) {
  const std::array<std::string_view, 8> separators{mark == DecimalMark::point ? "," : ".",
                                                   " ",
                                                   "'",
                                                   "\xA0",
                                                   "\xC2\xA0",
                                                   "\xE2\x80\xAF",
                                                   "\xE2\x80\x89",
                                                   "\xE2\x80\x99"};
  for (const std::string_view separator : separators) {
    if (text.starts_with(separator)) {
      text.remove_prefix(separator.size());
      return true;
    }
  }
  return false;
}

std::size_t move_digits(std::string_view& text, std::string& plain) {
  const auto length =
      static_cast<std::size_t>(std::ranges::find_if_not(text, is_digit) - text.begin());
  plain += text.substr(0, length);
  text.remove_prefix(length);
  return length;
}

}  // namespace

std::optional<Decimal> read_cell_number(std::string_view text, DecimalMark mark) {
  std::string plain;
  for (const std::string_view sign : {"+", "-", "\xE2\x88\x92"}) {
    if (!plain.empty() || !text.starts_with(sign)) continue;
    plain = sign == "+" ? "+" : "-";
    text.remove_prefix(sign.size());
  }
  const bool leading_zero = text.starts_with('0');
  std::size_t group = move_digits(text, plain);
  if (group >= 1 && group <= 3 && !leading_zero && take_grouping(text, mark)) {
    do {
      group = move_digits(text, plain);
    } while ((group == 2 || group == 3) && take_grouping(text, mark));  // India groups by two.
    if (group != 3) return std::nullopt;
  }
  if (text.starts_with(mark == DecimalMark::point ? '.' : ',')) {
    plain += '.';
    text.remove_prefix(1);
    move_digits(text, plain);
  }
  if (!text.empty() && to_lower(text.front()) != 'e') return std::nullopt;
  return read_decimal(plain += text);
}

std::optional<Decimal> read_cell_number(std::string_view text) {
  const auto number = read_cell_number(text, DecimalMark::point);
  return number ? number : read_cell_number(text, DecimalMark::comma);
}

std::optional<DecimalMark> mark_shown_by(std::string_view text) {
  const bool point = read_cell_number(text, DecimalMark::point).has_value();
  if (point == read_cell_number(text, DecimalMark::comma).has_value()) return std::nullopt;
  return point ? DecimalMark::point : DecimalMark::comma;
}

}  // namespace batchsim
