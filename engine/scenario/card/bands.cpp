#include "scenario/card/bands.hpp"

#include <set>

#include "base/text.hpp"
#include "model/limits.hpp"

namespace batchsim::card {
namespace {

using LaneOffers = std::vector<Offer>;
using enum Band::Kind;

/// A band ends a millionth of a unit before the next one begins.
const Load hair = power_of_ten(limits::load_places - 6);

/// Gives a band that has one end its other end, from its neighbours. Lone numbers are upper ends,
/// unless the first is 0.
void close_bands(LaneOffers& offers, const Layout& layout) {
  const bool lower_ends =
      std::ranges::any_of(offers, [](const Offer& offer) { return offer.bare && offer.to == 0; });
  std::set<Load> starts;
  std::set<Load> ends;
  for (Offer& offer : offers) {
    if (offer.bare && lower_ends) offer.from = std::exchange(offer.to, {});
    if (offer.from) starts.insert(*offer.from);
    if (offer.to) ends.insert(*offer.to);
  }
  for (Offer& offer : offers) {
    if (offer.kind != loads) continue;
    const Load to = offer.to.value_or(TariffRow::unlimited);
    // As in "up to 30 kg: 20, and 0.50 for each additional kg".
    if (offer.additional && !offer.included && offer.prices.rate.digits > 0)
      offer.included = offer.from ? offer.from : std::exchange(offer.to, TariffRow::unlimited);
    if (layout.literal) continue;
    if (!offer.from && !offer.to && !ends.empty() && offer.offered && &offer != &offers.back())
      refuse("{}: the row has no load, though the next rows have",
             layout.table.place(offer.prices.line));
    if (offer.from && !offer.to && !layout.has(Role::to)) {
      if (const auto next = starts.upper_bound(*offer.from); next != starts.end())
        offer.to = std::max(*offer.from, *next - hair);
    } else if (const auto end = ends.lower_bound(to);
               !offer.from && !layout.has(Role::from) && end != ends.begin()) {
      offer.from = *std::prev(end);
    }
  }
  std::ranges::stable_sort(offers, {}, [&](const Offer& offer) {
    return layout.literal ? 0 : offer.to.value_or(TariffRow::unlimited);
  });
}

/// Stops if rows for the same loads differ in a column that is not used, such as a service.
void check_rows_are_one_offer(const LaneOffers& offers, const Layout& layout) {
  const SideTable& table = layout.table;
  std::vector<std::size_t> telling;
  for (const std::size_t column : layout.columns(Role::unknown)) {
    // The loads from the first to the last row of each value. Remarks differ on any two rows.
    std::map<std::string_view, std::pair<Load, Load>> spans;
    std::map<std::pair<Load, Load>, std::string_view> bands;
    bool tells = false;
    for (const Offer& offer : offers) {
      if (offer.kind != loads) continue;
      const std::pair band(offer.from.value_or(0), offer.to.value_or(TariffRow::unlimited));
      const std::string_view value = offer.row->cell(column);
      tells = tells || bands.try_emplace(band, value).first->second != value;
      auto& span = spans.try_emplace(value, band).first->second;
      span = {std::min(span.first, band.first), std::max(span.second, band.second)};
    }
    std::vector<std::pair<Load, Load>> sorted;
    sorted.reserve(spans.size());
    for (const auto& [value, span] : spans) sorted.push_back(span);
    std::ranges::sort(sorted);
    const auto overlap = [](auto a, auto b) { return b.first < a.second; };
    const bool names_a_time = has_one_of(column_key(table.name(column)), "date valid expir year");
    if (tells || ((names_a_time || !is_harmless(table.name(column))) &&
                  std::ranges::adjacent_find(sorted, overlap) != sorted.end()))
      telling.push_back(column);
  }
  if (telling.empty()) return;
  std::stable_partition(telling.begin(), telling.end(),
                        [&](std::size_t i) { return !is_harmless(table.name(i)); });
  if (layout.literal && is_harmless(table.name(telling[0])) &&
      table.values(telling[0]).size() == table.rows.size() &&
      !has_one_of(column_key(table.name(telling[0])), "date valid expir year"))
    return;
  std::vector<std::string> names;
  names.reserve(telling.size());
  for (const std::size_t i : telling)
    names.push_back(fmt::format("{} ({})", table.title(i), table.some_values(i)));
  const std::string first = printable(table.name(telling[0]));
  refuse({"tariff_where",
          fmt::format("'{0}=VALUE' to choose; or give '{0}' the role ignore, and the cheapest wins",
                      first)},
         "{}: there are several rows for the same lane and loads, which differ in a column that is "
         "not used: {}",
         table.file(), joined(names, "; "));
}

/// Prices rise with the band, and rates fall.
void settle_amounts(Offers& all, const Layout& layout, std::vector<Note>& notes) {
  int rises = 0;
  bool any = false;
  bool signs = false;
  const Offer* plunge = nullptr;
  for (const auto& [lane, offers] : all.by_lane) {
    std::optional<double> last;
    for (const Offer& offer : offers) {
      if (!offer.amount || offer.kind != loads) continue;
      any = true;
      signs = signs || offer.prices.minimum.digits > 0;
      const double amount = to_double(*offer.amount);
      if (last && amount != *last) rises += amount > *last ? 1 : -1;
      if (last && amount < *last / 3 && plunge == nullptr) plunge = &offer;
      last = amount;
    }
  }
  if (!any) return;
  const std::vector<std::size_t> titled = layout.columns(Role::rate);
  const bool called_rate = !titled.empty() && layout.titles[titled[0]].could_be_base;
  const bool beside_base = called_rate && layout.has(Role::base);
  if (called_rate && !beside_base && (signs ? rises > 0 : rises == 0))
    refuse({"tariff_column",
            fmt::format("'{0}=base' or '{0}=rate'", printable(layout.table.name(titled[0])))},
           "{}: column {} could be the price of a consignment, or the price for each unit of load",
           layout.table.file(), layout.table.title(titled[0]));
  const bool rates = beside_base || rises < 0 || (rises == 0 && signs);
  if (!rates && plunge != nullptr)
    refuse(
        {"tariff_where", "COLUMN!=VALUE to leave it out; or write a rate as 1.50/kg"},
        "{}: the amount is far below the one for a lighter load, so it may be a rate among prices",
        layout.table.place(plunge->prices.line));
  if (!beside_base && (rates ? !called_rate : called_rate))
    notes.push_back({fmt::format(
        "{}: the amounts {} with the load, so each is taken as the price {}", layout.table.file(),
        rates ? "do not rise" : "rise", rates ? "for a unit of load" : "of a consignment")});
  for (auto& [lane, offers] : all.by_lane) {
    for (Offer& offer : offers) {
      if (!offer.amount) continue;
      TariffRow& prices = offer.prices;
      rates ? prices.rate = *offer.amount : prices.base = prices.base + *offer.amount;
    }
  }
}

std::vector<TariffRow> rows_of(const LaneOffers& offers, const SideTable& table) {
  const auto least = std::ranges::find(offers, minimum, &Offer::kind);
  std::vector<TariffRow> rows;
  const auto add = [&](const TariffRow& row) {
    if (row.from > row.to)
      refuse("{}: the row's lightest load is above its heaviest", table.place(row.line));
    if (row.least().digits == 0)
      refuse(
          "{}: the lightest consignment of this row is free, so nothing would ever wait; give it a "
          "base or a minimum",
          table.place(row.line));
    rows.push_back(row);
  };
  for (const Offer& offer : offers) {
    if (offer.kind != loads || !offer.offered) continue;
    TariffRow row = offer.prices;
    row.from = offer.from.value_or(0);
    row.to = offer.to.value_or(TariffRow::unlimited);
    row.included = row.rate.digits > 0 ? offer.included.value_or(0) : 0;
    if (offer.additional && row.rate.digits > 0 &&
        (!offer.included || row.included == TariffRow::unlimited))
      refuse({"tariff_column", "COLUMN=included"},
             "{}: nothing says how much load the base includes", table.place(row.line));
    if (least != offers.end()) row.minimum = least->prices.minimum;
    add(row);
  }
  // A rate for additional load goes on from the band that it names, or else from the last band.
  const auto more = std::ranges::find(offers, additional, &Offer::kind);
  if (more == offers.end() || !more->offered || rows.empty()) return rows;
  TariffRow row = rows.back();
  if (row.to == TariffRow::unlimited || row.rate.digits > 0 ||
      more->included.value_or(row.to) != row.to)
    refuse("{}: there is a price for additional load, but no band of loads before it",
           table.place(more->prices.line));
  add({more->prices.line, row.to, TariffRow::unlimited, row.base, more->prices.rate,
       more->prices.per, row.minimum, row.to});
  return rows;
}

/// A row's price is flat and then a straight line, so it is enough to look at its ends and its
/// knee.
bool is_always_cheaper(const TariffRow& other, const TariffRow& row) {
  if (other.to < row.to) return false;
  const long double top =
      real(std::min(row.to, Load{limits::load} * power_of_ten(limits::load_places)));
  const long double slope = to_long_double(row.rate) / real(row.per);
  const long double knee = slope > 0 ? top - (row.price(top) - row.price(0)) / slope : 0;
  return std::ranges::all_of(std::array{0.0L, std::max(0.0L, knee), top}, [&](long double load) {
    return other.price(load) < row.price(load) * (1 - 1e-12L);
  });
}

}  // namespace

std::map<LaneCells, std::vector<TariffRow>> settle_bands(const Layout& layout, Offers& offers,
                                                         std::vector<Note>& notes) {
  constexpr std::size_t most_to_compare = 2000;
  const SideTable& table = layout.table;
  for (auto& [lane, some] : offers.by_lane) {
    close_bands(some, layout);
    check_rows_are_one_offer(some, layout);
  }
  settle_amounts(offers, layout, notes);
  std::map<LaneCells, std::vector<TariffRow>> lanes;
  std::set<Count> unpriced;
  std::map<Count, Count> dearer;  // Lines, each with that of a row that is cheaper.
  for (const auto& [lane, some] : offers.by_lane) {
    for (const Offer& offer : some) {
      if (!offer.offered) unpriced.insert(offer.prices.line);
    }
    std::vector<TariffRow> rows = rows_of(some, table);
    for (const TariffRow& row :
         std::span(rows).first(rows.size() > most_to_compare ? 0 : rows.size())) {
      const auto other =
          std::ranges::find_if(rows, [&](auto& each) { return is_always_cheaper(each, row); });
      if (other != rows.end()) dearer.emplace(row.line, other->line);
    }
    if (!rows.empty()) lanes.emplace(lane, std::move(rows));
  }
  if (!unpriced.empty())
    notes.push_back(
        {fmt::format("{}: left out a price that is not given ({} in all)",
                     table.place(*unpriced.begin()), counted(std::ssize(unpriced), "row"))});
  if (!dearer.empty())
    notes.push_back(
        {fmt::format("warning: {}: this row is never the cheapest, since line {} carries its loads "
                     "for less ({} in all); "
                     "the command card shows whether the card is read as it was meant",
                     table.place(dearer.begin()->first), dearer.begin()->second,
                     counted(std::ssize(dearer), "such row"))});
  return lanes;
}

}  // namespace batchsim::card
