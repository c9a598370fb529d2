#include "tables/placeholder.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "tables/dates.hpp"

namespace batchsim {

bool says_none(std::string_view cell) {
  return cell.empty() || (cell.size() <= 5 &&
                          is_one_of(lower_case(cell), "- -- null none nan nat na n/a #n/a \\n"));
}

std::optional<bool> truth_in(std::string_view cell) {
  const std::string word = lower_case(folded(cell));
  if (is_one_of(word, "true t yes y 1 1.0 x ja j oui si sí sim wahr vrai да 是")) return true;
  if (word.empty() || is_one_of(word, "false f no n 0 0.0 - nein nee non não falsch faux нет 否"))
    return false;
  return std::nullopt;
}

bool says_not_yet(std::string_view cell) {
  if (std::ranges::any_of(cell, is_digit)) return false;
  const std::string text = with_plain_dashes(lower_case(folded(cell)));
  const std::string first = text.substr(0, text.find_first_of(" _"));
  return text.find_first_not_of("-_.?/ ") == std::string::npos ||
                 is_one_of(
                     first,
                     "not no non não nao nicht noch kein niet sin pas не нет to in on n.a. n/d nil "
                     "unknown unavailable notavailable notshipped missing empty (blank) (null) tbd "
                     "tba tbc pending open awaiting waiting processing new hold backorder "
                     "backordered unshipped unfulfilled undelivered cancelled canceled offen "
                     "ausstehend storniert pendiente pendente cancelado annulé")
             ? !has_one_of(text, "transit time way route")
             : has_one_of(text, "attente attesa 未");
}

bool is_placeholder(std::string_view cell) {
  if (const ShortDecimal quick = read_iso_seconds(cell); quick.valid)
    return is_placeholder(Decimal{quick.digits, quick.exponent});
  if (cell.find_first_not_of("0.,/-: TZ+") == std::string_view::npos) return has_part(cell, "0");
  auto date = read_date(cell);
  if (!date) return false;
  const int year = date->fields[date->order == DateOrder::ymd ? 0 : 2];
  if (year == 9999 || (year <= 1 && has_one_of(cell.substr(0, 10), "0000 0001"))) return true;
  const auto seconds =
      seconds_since_1970(*date, date->fields[0] > 12 ? DateOrder::dmy : DateOrder::mdy);
  return seconds && (year > 99 || date->fields == std::array{1, 1, 70}) && is_placeholder(*seconds);
}

bool is_placeholder(Decimal seconds) {
  constexpr double start_of_1902 = -24'837;
  constexpr double end_of_2099 = 47'480;
  const double day = to_double(seconds) / 86'400;
  return day < start_of_1902 || day >= end_of_2099 || (day > -1 && day < 1);
}

}  // namespace batchsim
