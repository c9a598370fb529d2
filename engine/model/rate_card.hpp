// What a carrier charges on one lane.
#pragma once

#include <vector>

#include "batchsim/rules.hpp"
#include "model/scale.hpp"

namespace batchsim {

/// A consignment of load L up to `to` costs max(minimum, base + rate * (max(L, from) - included) /
/// per), where no load is under what is included.
struct TariffRow {
  static constexpr Load unlimited = Load{1} << 124;

  Count line = 0;  ///< In its file.
  Load from = 0;
  Load to = unlimited;
  Decimal base = {};
  Decimal rate = {};
  Load per = 1;
  Decimal minimum = {};
  Load included = 0;

  /// In money, for a load that it takes.
  long double price(long double load) const;
  /// The price of the lightest consignment that it takes.
  Decimal least() const;
};

class RateCard final : public Tariff {
 public:
  /// Its costs are in parts of a tick, as the lane's are. Throws an InputError for a price beyond
  /// the limits. A policy may be shown a card with `worth` times the prices.
  RateCard(std::span<const TariffRow> rows, const DispatchRules& rules, const Scale& scale,
           double worth = 1);

  std::optional<Cost> price(Load load) const override;
  Cost fare(std::span<const Lot> orders) const override;
  Load flat_up_to() const override;

  struct Charge {
    Tally tally;
    Count line = 0;  ///< The line of the row that gave the price.
  };
  /// For one consignment, or for one order that needs several vehicles.
  Charge charge(Load load) const;
  /// Some rows of orders, as a planner sums them up.
  struct Cargo {
    double load = 0;
    double rows = 0;
    double heaviest = 0;
    Cargo operator+(const Cargo& more) const {
      return {load + more.load, rows + more.rows, std::max(heaviest, more.heaviest)};
    }
  };
  /// Near to their fare.
  double rough_fare(const Cargo& cargo) const;

  /// A stretch of loads over which a row's price is a straight line.
  struct Piece {
    Load low = 0;
    Load high = 0;
    long double fixed = 0;
    long double rate = 0;
    Count line = 0;
  };
  std::span<const Piece> pieces() const { return pieces_; }
  /// Whether no way of cutting that load could be cheaper than one consignment.
  bool is_best_whole(Load load) const;

 private:
  /// Null if no row carries it.
  const Piece* cheapest(Load load, long double& price) const;

  struct Rough {
    double low, high, fixed, rate;
    double price(double load) const { return fixed + rate * std::max(load, low); }
  };
  /// The loads above those of the band before it, and the pieces that may be cheapest for them.
  struct Band {
    double high = 0;
    std::vector<Rough> pieces;
  };
  void find_bands();
  double rough_price(double load) const;

  std::vector<Piece> pieces_;
  std::vector<Rough> rough_;  // The same, in doubles.
  std::vector<Band> bands_;
  std::vector<std::pair<long double, long double>>
      floors_;  // Lines that no price is below: fixed and rate.
  Load capacity_;
  Count parts_;
  long double drift_;  // What `Scale::money` takes off each delivery, since D is rounded.
};

}  // namespace batchsim
