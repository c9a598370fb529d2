#include "model/rate_card.hpp"

#include <cmath>

#include "base/error.hpp"
#include "model/cheapest_cuts.hpp"
#include "model/limits.hpp"
#include "model/queue.hpp"

namespace batchsim {

long double TariffRow::price(long double load) const {
  const long double charged = std::max({load, real(from), real(included)}) - real(included);
  return std::max(to_long_double(minimum),
                  to_long_double(base) + to_long_double(rate) * charged / real(per));
}

Decimal TariffRow::least() const {
  const long double linear = price(0);
  if (to_long_double(minimum) >= linear) return minimum;
  if (from <= included || rate.digits == 0) return base;
  const int exponent = static_cast<int>(std::floor(std::log10(linear))) - 15;
  Decimal price{std::llround(linear / std::pow(10.0L, exponent)), exponent};
  for (; price.digits % 10 == 0; ++price.exponent) price.digits /= 10;
  return price;
}

RateCard::RateCard(std::span<const TariffRow> rows, const DispatchRules& rules, const Scale& scale,
                   double worth)
    : capacity_(rules.capacity), parts_(rules.weight_unit) {
  const long double ticks = scale.ticks_for_money() * static_cast<long double>(parts_) * worth;
  drift_ =
      real((parts_ * scale.break_even()).ticks()) - to_long_double(scale.delivery_cost()) * ticks;
  for (const TariffRow& row : rows) {
    const long double rate = to_long_double(row.rate) * ticks / real(row.per);
    const long double base = to_long_double(row.base) * ticks - rate * real(row.included);
    const long double least = std::max(to_long_double(row.minimum) * ticks,
                                       base + rate * real(std::max(row.from, row.included)));
    if (least > 1e24L || rate * real(rules.load_unit) > 1e18L)
      refuse("the price on line {} of the rate card is too high beside the others", row.line);
    const Load high = capacity_ > 0 ? std::min(row.to, capacity_) : row.to;
    const Load knee = rate > 0 && (least - base) / rate < real(high)
                          ? static_cast<Load>((least - base) / rate)
                          : high;
    if (knee > 0 || high == 0) pieces_.push_back({0, knee, least, 0, row.line});
    if (knee < high) pieces_.push_back({knee, high, base, rate, row.line});
  }
  for (const Piece& slope : pieces_) {
    // A trace more, so that loads which add up to a limit in doubles still fit.
    if (slope.high > 0)
      rough_.push_back({static_cast<double>(slope.low),
                        static_cast<double>(slope.high) * (1 + 1e-12),
                        static_cast<double>(slope.fixed), static_cast<double>(slope.rate)});
    long double fixed = HUGE_VALL;
    for (const Piece& piece : pieces_)
      fixed =
          std::min(fixed, piece.fixed + (piece.rate - slope.rate) *
                                            real(piece.rate < slope.rate ? piece.high : piece.low));
    if (fixed >= 0 && std::ranges::count(floors_, std::pair(fixed, slope.rate)) == 0)
      floors_.emplace_back(fixed, slope.rate);
  }
  find_bands();
}

/// No price falls as the load grows. So a piece that starts above where another ends is never the
/// cheapest in a band.
void RateCard::find_bands() {
  std::vector<Rough> rising = rough_;
  std::ranges::sort(rising, {}, &Rough::high);
  double low = 0;
  for (auto first = rising.begin(); first != rising.end(); ++first) {
    if (first->high == low) continue;
    Band& band = bands_.emplace_back(Band{first->high, {}});
    const std::span<const Rough> wide_enough(first, rising.end());
    const Rough& best = *std::ranges::min_element(
        wide_enough, {}, [&](const Rough& piece) { return piece.price(band.high); });
    for (const Rough& piece : wide_enough) {
      if (&piece == &best || piece.price(low) < best.price(band.high)) band.pieces.push_back(piece);
    }
    low = band.high;
  }
}

double RateCard::rough_price(double load) const {
  double least = HUGE_VAL;
  const auto band = std::ranges::lower_bound(bands_, load, {}, &Band::high);
  if (band == bands_.end()) return least;
  for (const Rough& piece : band->pieces) least = std::min(least, piece.price(load));
  return least;
}

const RateCard::Piece* RateCard::cheapest(Load load, long double& price) const {
  const Piece* best = nullptr;
  const long double amount = real(load);
  for (const Piece& piece : pieces_) {
    const long double own = piece.fixed + piece.rate * amount;
    if (load < piece.low || load > piece.high || (best != nullptr && own > price - 1e-3L)) continue;
    best = &piece;
    price = own;
  }
  return best;
}

std::optional<Cost> RateCard::price(Load load) const {
  long double least = 0;
  return cheapest(load, least) != nullptr ? std::optional(Cost(nearest_whole(least)))
                                          : std::nullopt;
}

RateCard::Charge RateCard::charge(Load load) const {
  const Count vehicles = capacity_ > 0 && load > capacity_ ? vehicles_for(load, capacity_) : 1;
  long double full = 0;
  long double last = 0;
  const Piece* first = vehicles > 1 ? cheapest(capacity_, full) : nullptr;
  const Piece* rest = cheapest(load - (vehicles - 1) * capacity_, last);
  if (rest == nullptr) throw UnbillableError("no row of the rate card carries an order's load");
  const long double exact = static_cast<long double>(vehicles - 1) * full + last;
  const Cost fare(nearest_whole(exact));
  return {{{},
           vehicles,
           fare,
           {},
           parts_,
           static_cast<double>(exact - real(fare.ticks()) +
                               static_cast<long double>(vehicles) * drift_)},
          (first != nullptr ? first : rest)->line};
}

bool RateCard::is_best_whole(Load load) const {
  long double whole = 0;
  return cheapest(load, whole) != nullptr && std::ranges::any_of(floors_, [&](const auto& floor) {
           return whole <= 2 * floor.first + floor.second * real(load) + 1;
         });
}

Load RateCard::flat_up_to() const {
  long double lowest = 0;
  cheapest(0, lowest);
  Load heaviest = 0;
  for (const Piece& piece : pieces_) {
    if (piece.rate == 0 && piece.fixed == lowest) heaviest = std::max(heaviest, piece.high);
  }
  return heaviest;
}

Cost RateCard::fare(std::span<const Lot> orders) const {
  Cost sum;
  std::size_t start = 0;
  for (const std::uint32_t end : cheapest_cuts(*this, orders)) {
    Load load = 0;
    for (; start < end; ++start) load += orders[start].load;
    sum += charge(load).tally.fares;
  }
  return sum;
}

/// Tries one consignment and, for each row, several full ones with the rest in one more.
double RateCard::rough_fare(const Cargo& cargo) const {
  double least = rough_price(cargo.load);
  for (const Rough& piece : rough_) {
    if (cargo.load <= piece.high || (cargo.heaviest > piece.high && least < HUGE_VAL)) continue;
    // A consignment is cut short by about half a row.
    const double each = std::max(piece.high - cargo.load / cargo.rows / 2,
                                 std::min(piece.high, cargo.load / cargo.rows));
    const double full = std::max(1.0, std::ceil(cargo.load / each - 1e-9) - 1);
    const double paid = full * piece.price(each);
    if (paid >= least) continue;
    least =
        std::min(least, paid + rough_price(std::clamp(cargo.load - full * each, 0.0, piece.high)));
  }
  return least;
}

}  // namespace batchsim
