#include "scenario/card/offers.hpp"

#include "base/text.hpp"
#include "model/limits.hpp"

namespace batchsim::card {
namespace {

bool is_endless(std::string_view cell) {
  return is_one_of(
             column_key(cell),
             "inf infinity unlimited nolimit none max any above andabove over andover up andup "
             "null ∞") ||
         is_one_of(cell, "* + > ... ++");
}

class OfferReader {
 public:
  explicit OfferReader(Layout& layout) : layout_(layout), table_(layout.table) {
    for (std::size_t i = 0; i < layout.titles.size(); ++i) {
      const Role role = layout.titles[i].role;
      if (role == Role::band_price) layout.table.look_for_mark(table_.name(i));
      if (!is_load(role) && !is_price(role) && role != Role::included) continue;
      for (const SampleRow& row : table_.rows) layout.table.look_for_mark(row.cell(i));
    }
  }

  Offers read() && {
    for (const SampleRow& row : table_.rows) read_row(row);
    return std::move(offers_);
  }

 private:
  template <class Action>
  void at_each(const SampleRow& row, auto test, Action action) {
    for (std::size_t i = 0; i < row.cells.size(); ++i) {
      if (test(layout_.titles[i]) && !row.cells[i].empty() && !is_dash(row.cells[i]))
        in_context(table_.place(row, i), [&] { action(i, row.cells[i], layout_.titles[i]); });
    }
  }

  void read_row(const SampleRow& row) {
    const auto with = [](Role role) {
      return [role](const Title& title) { return title.role == role; };
    };
    row_units_ = {};
    at_each(row, with(Role::units), [&](std::size_t, const std::string& cell, const Title&) {
      const Units units = only_units(cell).value_or(Units{});
      offers_.currency.take(units.currency, cell);
      if (!units.load.empty()) row_units_.load = units.load;
      if (units.per) row_units_.per = units.per;
      row_units_.flat = row_units_.flat || units.flat;
    });
    Offer common{&row};
    common.prices = {.line = row.line, .per = power_of_ten(limits::load_places)};
    band_units_ = {};
    at_each(
        row, [](const Title& title) { return is_load(title.role) || title.role == Role::included; },
        [&](std::size_t i, const std::string& cell, const Title& title) {
          if (!layout_.literal && first_number(cell).empty() && !is_endless(cell) &&
              !read_band(cell))
            refuse({"tariff_where", fmt::format("'{}!={}' to leave the row out",
                                                printable(table_.name(i)), printable(cell))},
                   "{} is not a load", quote(cell));
          take_load(cell, title, common);
        });

    LaneCells lane;
    for (const std::size_t i : layout_.lanes.columns()) lane.push_back(row.cells[i]);
    const bool bands_across = layout_.has(Role::band_price);
    const bool grid = bands_across || layout_.has(Role::lane_price);
    const auto stands_alone = [&](const Title& title) {
      return title.role >= Role::lane_price || (bands_across && title.additional);
    };
    bool priced = false;
    at_each(
        row, [&](const Title& title) { return is_price(title.role) && !stands_alone(title); },
        [&](std::size_t, const std::string& cell, const Title& title) {
          take_price(cell, title, common);
          priced = true;
        });
    common.offered = common.offered && (priced || grid || layout_.literal);
    if (!grid) return add(lane, common);
    at_each(
        row, [&](const Title& title) { return is_price(title.role) && stands_alone(title); },
        [&](std::size_t i, const std::string& cell, const Title& title) {
          Offer offer = common;
          if (title.role == Role::band_price) take_band(title.band.value_or(Band{}), {}, offer);
          if (title.additional) offer.kind = Band::Kind::additional;
          take_price(cell, title, offer);
          LaneCells whole = lane;
          if (title.role == Role::lane_price) whole.emplace_back(table_.name(i));
          add(whole, offer);
        });
  }

  void add(const LaneCells& lane, const Offer& offer) {
    if (++count_ > limits::tariff_rows)
      refuse("{}: the rate card is over the limit of {} rows", table_.place(offer.row->line),
             grouped(limits::tariff_rows));
    offers_.by_lane[lane].push_back(offer);
  }

  Load load_of(const WrittenAmount& written, const Units& title) {
    const Decimal number = table_.number(written.number);
    if (to_double(number) > limits::load) return TariffRow::unlimited;
    const std::string& unit = !written.units.load.empty() ? written.units.load
                              : !title.load.empty()       ? title.load
                                                          : row_units_.load;
    return to_load(offers_.unit.convert(number, unit));
  }

  void take_band(const Band& band, const Units& title, Offer& offer) {
    offer.kind = band.kind;
    offer.bare = band.bare;
    if (band.from) offer.from = load_of(*band.from, title);
    if (band.to) offer.to = load_of(*band.to, title);
    if (band.kind == Band::Kind::additional) offer.included = std::exchange(offer.from, {});
    band_units_ = band.price;
  }

  void take_load(const std::string& cell, const Title& title, Offer& offer) {
    if (is_endless(cell) && title.role != Role::included) {
      if (title.role != Role::from) offer.to = TariffRow::unlimited;
      return;
    }
    const auto band = layout_.literal || cell.starts_with('-') ? std::nullopt : read_band(cell);
    if (title.role == Role::band || (band && !band->bare && title.role != Role::included)) {
      const auto any = band ? band : read_band(cell);
      if (!any) refuse("{} is not a load such as 5 kg, or a band such as 5-10 kg", quote(cell));
      return take_band(*any, title.units, offer);
    }
    const Load load = load_of(read_load(cell), title.units);
    if (load == TariffRow::unlimited && title.role != Role::to)
      refuse("{} is over the limit of {}", quote(cell), grouped(limits::load));
    (title.role == Role::from ? offer.from
     : title.role == Role::to ? offer.to
                              : offer.included) = load;
  }

  void take_price(const std::string& cell, const Title& title, Offer& offer) {
    if (!layout_.literal && has_no_price(cell)) {
      offer.offered = false;
      return;
    }
    const auto [text, own] = read_price(cell);
    const Decimal number = table_.number(text);
    if (to_double(number) > 1e15) refuse("{} is over the limit of 1e15", quote(cell));
    offers_.currency.take(own.currency.empty() ? title.units.currency : own.currency, cell);
    if (own.per && (title.role == Role::minimum || (layout_.literal && title.role == Role::base)))
      refuse("{} is a rate, and belongs in the column for that", quote(cell));
    TariffRow& prices = offer.prices;
    if (title.role == Role::minimum || offer.kind == Band::Kind::minimum) {
      prices.minimum = number;
      return;
    }
    if (title.included) offer.included = load_of(*title.included, {});
    offer.additional = offer.additional || title.additional;

    // The nearest place that says what the price is for counts.
    const bool open = title.role >= Role::lane_price || (title.could_be_base && !layout_.literal);
    const bool alone = title.role != Role::base || !layout_.has(Role::rate);
    const Units none;
    Units units = title.role == Role::rate ? title.units : none;
    for (const Units& more : {open ? layout_.heading : none, title.units,
                              alone ? band_units_ : none, alone ? row_units_ : none, own}) {
      if (more.per || more.flat) units = more;
    }
    if (units.flat || (!units.per && title.role == Role::base)) {
      prices.base = prices.base + number;
    } else if (!units.per && open) {
      offer.amount = number;
    } else {
      prices.rate = number;
      prices.per = to_load(offers_.unit.convert(units.per.value_or(Decimal{1}), units.load));
      if (prices.per == 0) refuse("a rate cannot be for a load of 0");
    }
  }

  const Layout& layout_;
  const SideTable& table_;
  Offers offers_;
  Units row_units_;   // From the row's columns of units.
  Units band_units_;  // From the band that was read last.
  std::size_t count_ = 0;
};

}  // namespace

Offers read_offers(Layout& layout) { return OfferReader(layout).read(); }

}  // namespace batchsim::card
