#include "tables/amount.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "base/text.hpp"
#include "tables/load_unit.hpp"

namespace batchsim {
namespace {

/// Each is a code and the signs that may stand for it, and they are separated by commas.
constexpr std::string_view currencies =
    "eur € euro euros,usd $ us$,gbp £,jpy ¥ 円,cny rmb 元,inr ₹ rs,chf fr,"
    "pln zł,czk kč,rub ₽ руб,"
    "brl r$,krw ₩ 원,try ₺ tl,kr sek nok dkk,cad c$ ca$,aud a$ au$,nzd nz$,huf,ron lei,mxn,zar,"
    "sgd s$,hkd hk$,aed,sar,myr rm,idr rp,thb ฿,php ₱,vnd ₫,ils ₪,ngn ₦,uah ₴,twd nt$";

std::string currency_of(std::string_view word) {
  static const std::vector<std::string_view> all = split(currencies, ",");
  const auto found =
      std::ranges::find_if(all, [&](std::string_view names) { return is_one_of(word, names); });
  return found == all.end() ? "" : std::string(found->substr(0, found->find(' ')));
}

/// In lower case. A slash is the word "per", and a number or a capital starts a new word.
Words words_of(std::string_view written) {
  const std::string text = folded(written);
  std::string spaced;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    const char before = i > 0 ? text[i - 1] : ' ';
    if (has_part(".,", {&c, 1}) && is_digit(before) && i + 1 < text.size() &&
        is_digit(text[i + 1])) {
      spaced += '.';
      continue;
    }
    const bool cubic = c == '3' && has_part("mMtT", {&before, 1});
    const bool starts = (is_digit(before) && !is_digit(c)) ||
                        (is_letter(before) && is_digit(c) && !cubic) ||
                        (before >= 'a' && before <= 'z' && c >= 'A' && c <= 'Z');
    spaced += starts ? " " : "";
    spaced += c == '/' ? " per " : has_part("_-()[],.:*\n", {&c, 1}) ? " " : std::string(1, c);
  }
  const std::string lower = lower_case(spaced);
  Words words;
  for (const std::string_view word : split(lower, " ")) {
    if (!word.empty()) words.emplace_back(word);
  }
  return words;
}

/// One word that is not known is the name of a unit, where a unit can stand.
std::optional<WrittenAmount> read_amount(std::string_view cell, bool is_load) {
  const std::string_view number = first_number(cell);
  if (number.empty()) refuse("{} is not a number", quote(cell));
  const std::string_view before(cell.begin(), number.begin());
  if (has_one_of(before, "- ( \u2212")) refuse("{} is negative", quote(cell));
  WrittenAmount read{std::string(number)};
  Words rest = take_units(fmt::format("{} {}", before, std::string_view(number.end(), cell.end())),
                          read.units);
  if (rest.size() == 1 && (is_load || read.units.per) && read.units.load.empty() &&
      is_letter(rest[0][0])) {
    read.units.load = rest[0];
    rest.clear();
  }
  return rest.empty() ? std::optional(read) : std::nullopt;
}

}  // namespace

Words take_units(std::string_view text, Units& units) {
  Words rest;
  for (const std::string& word : words_of(text)) {
    if (const std::string currency = currency_of(word); !currency.empty()) {
      units.currency = currency;
    } else if (is_one_of(word, "per pro par por je each")) {
      units.per = Decimal{1};
    } else if (word == "cwt") {
      units = {units.currency, "lb", Decimal{100}};
    } else if (units.per && units.load.empty() && read_decimal(word)) {
      units.per = read_decimal(word);
    } else if (units.per && units.load.empty() &&
               is_one_of(word, "shipment consignment delivery trip truck parcel package sendung")) {
      units = {units.currency, {}, {}, true};
    } else if (is_load_unit(word)) {
      units.load = word;
    } else {
      rest.push_back(word);
    }
  }
  return rest;
}

std::string load_unit_in(std::string_view title) {
  Units units;
  take_units(title, units);
  // In "Weight/kg" the slash is no "per".
  return units.currency.empty() ? units.load : "";
}

std::string_view first_number(std::string_view text) {
  const std::size_t first = text.find_first_of("0123456789");
  if (first == std::string_view::npos) return {};
  const bool fraction = first > 0 && has_part(".,", text.substr(first - 1, 1)) &&
                        (first == 1 || !(is_letter(text[first - 2]) || text[first - 2] == '.'));
  std::size_t end = first;
  for (std::size_t i = first; i < text.size(); ++i) {
    const std::string_view rest = text.substr(i);
    const std::size_t sign = rest.size() > 2 && has_part("+-", rest.substr(1, 1)) ? 1 : 0;
    if (to_lower(rest[0]) == 'e' && i == end && rest.size() > 1 && is_digit(rest[1 + sign])) {
      i += sign;
    } else if (is_digit(rest[0])) {
      end = i + 1;
    } else if (const auto between = text.substr(end, i + 1 - end); std::ranges::none_of(
                   std::array{".", ",", " ", "'", "\u00A0", "\u202F", "\u2009", "\u2019"},
                   [&](std::string_view mark) { return mark.starts_with(between); })) {
      break;
    }
  }
  const std::size_t start = first - (fraction ? 1 : 0);
  return text.substr(start, end - start);
}

WrittenAmount read_price(std::string_view cell) {
  const auto read = read_amount(cell, false);
  if (!read || (!read->units.load.empty() && !read->units.per))
    refuse("{} is not a price such as 8.50, $8.50 or 8.50 per 100 lb", quote(cell));
  return *read;
}

WrittenAmount read_load(std::string_view cell) {
  const auto read = read_amount(cell, true);
  if (!read || !read->units.currency.empty() || read->units.per)
    refuse("{} is not a load such as 100 or 100 kg", quote(cell));
  return *read;
}

void OneCurrency::take(const std::string& currency, std::string_view cell) {
  // A sign that several currencies share fits each of them.
  const auto shares = [](const std::string& sign, const std::string& code) {
    return (sign == "usd" && is_one_of(code, "cad aud nzd sgd hkd mxn twd")) ||
           (sign == "jpy" && code == "cny");
  };
  if (name_.empty() || (shares(name_, currency) && !has_one_of(cell, "$ ¥"))) name_ = currency;
  if (currency.empty() || currency == name_) return;
  if (!shares(currency, name_) || has_one_of(lower_case(cell), "us jpy"))
    refuse("{} is not in {}, as the prices before it are", quote(cell), quote(name_));
}

}  // namespace batchsim
