#include "tables/formats/cell_style.hpp"

#include <cmath>

#include "base/error.hpp"
#include "base/text.hpp"
#include "tables/dates.hpp"

namespace batchsim {
namespace {

using Shown = CellStyles::Shown;

constexpr std::size_t most_styles = 100'000;

Shown shown_by(std::string_view code) {
  std::string letters;  // Outside of quotes and brackets.
  for (std::size_t i = 0; i < code.size() && code[i] != ';'; ++i) {
    const char c = to_lower(code[i]);
    if (c == '[' && is_one_of(lower_case(code.substr(i, 3)), "[h] [hh [m] [mm [s] [ss"))
      return Shown::elapsed;
    if (c == '"' || c == '[') i = std::min(code.size(), code.find(c == '"' ? '"' : ']', i + 1));
    if (c == '\\' || c == '_' || c == '*') ++i;
    if (is_letter(c)) letters += c;
  }
  if (letters == "general" || letters == "standard") return Shown::number;
  const bool time = has_one_of(letters, "h s");
  if (has_one_of(letters, "y d")) return time ? Shown::day_and_time : Shown::day;
  if (time) return Shown::time;
  return has_part(letters, "m") ? Shown::day : Shown::number;
}

Shown shown_by_built_in(std::size_t id) {
  if (id == 22) return Shown::day_and_time;
  if (id == 46) return Shown::elapsed;
  if ((id >= 18 && id <= 21) || id == 32 || id == 33 || id == 45 || id == 47) return Shown::time;
  const bool day = (id >= 14 && id <= 17) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58);
  return day ? Shown::day : Shown::number;
}

}  // namespace

void CellStyles::add_format(std::size_t id, std::string_view code) {
  if (formats_.size() == most_styles) refuse("the workbook has too many number formats");
  formats_.emplace(id, shown_by(code));
}

void CellStyles::add_style(std::size_t format) {
  if (styles_.size() == most_styles) refuse("the workbook has too many styles");
  styles_.push_back(formats_.contains(format) ? formats_[format] : shown_by_built_in(format));
}

std::string CellStyles::text_of(double number, std::size_t style, Count serial_1970) const {
  const Shown shown = style < styles_.size() ? styles_[style] : Shown::number;
  if (shown == Shown::number || !(number >= 0 && number < 3e6)) return fmt::format("{}", number);
  constexpr Count day_ms = 86'400'000;
  const Count ms = std::llround(number * day_ms);
  if (shown == Shown::elapsed) return to_string(Decimal{ms, -3}) + "s";
  const std::string date = format_date({ms - serial_1970 * day_ms, -3});
  if (ms < day_ms) return date.substr(11);
  return shown == Shown::day && ms % day_ms == 0 ? date.substr(0, 10) : date;
}

}  // namespace batchsim
