#include "model/duration.hpp"

#include "base/error.hpp"
#include "base/text.hpp"

namespace batchsim {

Duration parse_duration(std::string_view text) {
  text = trim(text);
  const bool has_mu = text.ends_with("\u00b5s") || text.ends_with("\u03bcs");  // Three bytes each.
  std::size_t end = text.size() - (has_mu ? 3 : 0);
  while (!has_mu && end > 0 && is_letter(text[end - 1])) --end;
  const std::string_view suffix = has_mu ? "us" : text.substr(end);
  const std::string_view number = trim(text.substr(0, end));

  const auto amount = number.empty() && suffix == "D" ? Decimal{1} : read_decimal(number);
  if (!amount) {
    refuse("{} {}; write a duration as 4, 0.5D or 90min", quote(text), why_no_number(text));
  }
  if (amount->digits < 0) refuse("{} is negative; a duration must be 0 or more", quote(text));
  if (suffix.empty() || suffix == "D") return {*amount, suffix == "D"};
  return {*amount, false, parse_choice<Unit>("unit", suffix, unit_names)};
}

std::string to_string(const Duration& duration) {
  std::string text = to_string(duration.amount);
  if (duration.of_break_even) text += 'D';
  if (duration.unit) text += name_of(*duration.unit, unit_names);
  return text;
}

}  // namespace batchsim
