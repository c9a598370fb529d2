#include "scenario/card/titles.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "tables/side_table.hpp"
#include "tables/table_sample.hpp"

namespace batchsim::card {
namespace {

constexpr std::string_view load_words =
    "weight weights wgh wt load qty quantity volume pallet pallets unit units items gewicht poids "
    "peso waga vikt вес 重量";
constexpr std::string_view price_words =
    "price prices cost costs charge charges fee fees amount postage preis preise kosten porto prix "
    "precio prezzo preço prijs pris cena цена 料金 价格 versandkosten verzendkosten";
constexpr std::string_view rate_words = "rate rates tariff tarif tarifa tariffa";
constexpr std::string_view band_words = "band bracket range slab tier class staffel tranche";
constexpr std::string_view filler =
    "in of the and or than de # & shipping delivery freight transport net netto total excl ex vat "
    "tax chargeable billable gross name code label";
constexpr std::string_view additional_words =
    "additional addl add extra further weitere weiteres supplémentaire adicional";
constexpr std::string_view from_words =
    "from lower lowerbound lowerlimit over above start break von ab über desde vanaf minm more "
    "plus";
constexpr std::string_view to_words =
    "to upto up upper upperbound upperlimit until max maximum limit maxlimit end bis hasta tot "
    "under below less jusqu'à jusqu’à fino até до notover notexceeding notmore nomore";
constexpr std::string_view base_words =
    "base basic fixed flat fix basefee baseprice baserate basecharge basecost flatrate flatfee "
    "flatprice fixedcost fixedfee fixedprice fixedcharge grundpreis";
constexpr std::string_view minimum_words =
    "min minimum mincharge mincost minprice minfee minimumcharge minimumcost minimumprice "
    "minimumfee mindestpreis";
constexpr std::string_view lane_words =
    "lane zone zones destination dest country depot region zona land";

/// Takes those words out, and says whether there were any.
bool take(Words& words, std::string_view these) {
  return std::erase_if(words, [&](const std::string& word) { return is_one_of(word, these); }) > 0;
}

/// Takes a number out of the words, or gives 1.
std::string take_number(Words& words) {
  const auto found = std::ranges::find_if(
      words, [](const std::string& word) { return read_decimal(word).has_value(); });
  if (found == words.end()) return "1";
  std::string number = *found;
  words.erase(found);
  return number;
}

/// As "each additional 500 g" or "per kg over 30".
std::optional<Band> read_additional(std::string_view text) {
  Band band{Band::Kind::additional};
  Words words = take_units(text, band.price);
  const bool of_load = take(words, load_words) || !band.price.load.empty();
  const bool additional = take(words, additional_words);
  if (!of_load || !(additional || band.price.per)) return std::nullopt;
  if (take(words, from_words)) {
    band.from = {take_number(words), {.load = band.price.load}};
  } else if (!additional) {
    return std::nullopt;
  }
  if (!band.price.per) band.price.per = read_decimal(take_number(words));
  for (const std::string_view known : {price_words, rate_words, filler}) take(words, known);
  take(words, "for part thereof");
  return words.empty() ? std::optional(band) : std::nullopt;
}

/// The first number, where the 3 of "m3" is none.
std::string_view number_of_a_load(std::string_view text) {
  const std::string_view number = first_number(text);
  const std::string_view before(text.begin(), number.empty() ? text.begin() : number.begin());
  return number == "3" && (before.ends_with('m') || before.ends_with("ft"))
             ? first_number({number.end(), text.end()})
             : number;
}

Role role_for(const std::string& stem, bool of_load, bool of_price, Title& title) {
  const Units& units = title.units;
  const bool of_money = of_price || !units.currency.empty();
  if (stem.empty()) {
    if (units.per || (of_load && of_price)) return Role::rate;
    return of_money || units.flat ? Role::base : of_load ? Role::band : Role::unknown;
  }
  if (is_one_of(stem, "unitrate unitprice unitcost variable variablecost variablerate"))
    return Role::rate;
  if (units.per) return Role::unknown;
  if (is_one_of(stem, minimum_words)) {
    title.could_be_from = stem == "min" && !of_money;
    return of_load && !of_money ? Role::from : Role::minimum;
  }
  if (of_load && !of_money && is_one_of(stem, "included incl inclusive free allowance base first"))
    return Role::included;
  if (is_one_of(stem, base_words)) return Role::base;
  if (of_money) return Role::unknown;
  if (is_one_of(stem, from_words)) return Role::from;
  if (is_one_of(stem, to_words)) return Role::to;
  if (stem == "included") return Role::included;
  return is_one_of(stem, lane_words) && !of_load ? Role::lane : Role::unknown;
}

}  // namespace

std::optional<Band> read_band(std::string_view text) {
  if (auto additional = read_additional(text)) return additional;
  const std::string lower = with_plain_dashes(lower_case(folded(text)));
  const std::string_view first = number_of_a_load(lower);
  if (first.empty()) {
    const bool least = is_one_of(column_key(lower), minimum_words);
    return least ? std::optional(Band{Band::Kind::minimum}) : std::nullopt;
  }
  Band band;
  const std::string_view before(lower.data(), first.data());
  std::string_view after(first.end(), std::string_view(lower).end());
  if (const std::size_t per = std::min(after.find('/'), after.find(" per ")); per < after.size()) {
    if (!take_units(after.substr(per), band.price).empty()) return std::nullopt;
    after = after.substr(0, per);
  }
  const std::string_view second = number_of_a_load(after);
  const std::string_view between(after.begin(), second.empty() ? after.end() : second.begin());
  const std::string_view last(second.empty() ? after.end() : second.end(), after.end());

  std::array<WrittenAmount, 2> ends{{{std::string(first)}, {std::string(second)}}};
  std::string signs;
  Words words;
  for (const auto& [part, end] : {std::pair(before, 0U), {between, 0U}, {last, 1U}}) {
    std::string plain(part);
    for (const std::string_view sign : {"+", "<", ">", "=", "≤", "≥", "∞"}) {
      for (std::size_t at = 0; (at = plain.find(sign)) != std::string::npos; signs += sign)
        plain.replace(at, sign.size(), " ");
    }
    std::ranges::move(take_units(plain, ends.at(end).units), std::back_inserter(words));
  }
  Units& units = ends[0].units;
  band.price.currency = std::exchange(units.currency, {});
  if (const auto per = std::exchange(units.per, {}))
    band.price = {band.price.currency, units.load, per};
  const bool denied = take(words, "not no");
  const bool from = take(words, from_words);
  const bool over = take(words, "exceeding q min") || from;
  // In "30 and up", nothing is up to anything.
  const bool and_up = std::ranges::count(words, "up") > std::ranges::count(words, "to");
  const bool under = take(words, to_words) && !and_up;
  for (const std::string_view known : {load_words, price_words, rate_words, band_words, filler})
    take(words, known);
  take(words, "a à incl including");
  if (words.size() == 1 && units.load.empty() && trim(before).empty() && is_letter(words[0][0]) &&
      !has_one_of(words[0], "day week hour"))
    ends.at(second.empty() ? 0 : 1).units.load = std::exchange(words, {})[0];
  if (!words.empty()) return std::nullopt;

  if (!second.empty()) {
    if (units.load.empty()) units.load = ends[1].units.load;
    if (ends[1].units.load.empty()) ends[1].units.load = units.load;
    std::tie(band.from, band.to) = std::pair(ends[0], ends[1]);
  } else if (!denied &&
             (over || and_up || has_one_of(signs, "+ > ≥ ∞") || has_part(between, "-"))) {
    band.from = ends[0];
  } else {
    band.to = ends[0];
    band.bare = !denied && !under && signs.empty() && !has_part(before, "-");
  }
  return band;
}

Title read_title(std::string_view text) {
  Title title;
  if (const auto additional = read_additional(text))
    return {.role = Role::rate,
            .units = additional->price,
            .additional = true,
            .included = additional->from};
  Words words = take_units(text, title.units);
  const bool named_load = take(words, load_words);
  const bool of_load = named_load || !title.units.load.empty();
  const bool of_rate = take(words, rate_words);
  const bool of_price = take(words, price_words) || of_rate;
  const bool of_band = take(words, band_words);
  take(words, filler);
  if (of_price && !of_load)  // As in "Price 2026".
    std::erase_if(words, [](auto& word) { return word.size() == 4 && word.starts_with("20"); });
  if (!title.units.load.empty() && (!named_load || of_price) && take(words, "first initial")) {
    title.included = {take_number(words), {.load = title.units.load}};
    title.units = {title.units.currency};
    title.role = words.empty() ? Role::base : Role::unknown;
    return title;
  }
  const std::string stem = joined(words, "");
  title.role = role_for(stem, of_load || (of_band && !of_price), of_price, title);
  if (stem.empty() && of_rate && title.role == Role::base && !title.units.flat) {
    title.role = Role::rate;
    title.could_be_base = true;
  }
  if (title.role == Role::unknown) title.band = read_band(text);
  return title;
}

bool is_harmless(std::string_view title) {
  Units units;
  const Words words = take_units(title, units);
  const auto has = [&](std::string_view these) {
    return std::ranges::any_of(words,
                               [&](const std::string& word) { return is_one_of(word, these); });
  };
  if (has("id")) return true;
  if (has(price_words) || has("surcharge discount factor %")) return false;
  return is_free_text(title) ||
         has("no nr # line row index sort position transit tpt day days time eta laufzeit date "
             "year valid expiry version code zip postcode") ||
         has_one_of(column_key(title), "transit leadtime");
}

}  // namespace batchsim::card
