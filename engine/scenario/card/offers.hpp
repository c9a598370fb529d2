// The prices of a rate card one by one, whatever its shape.
#pragma once

#include "model/rate_card.hpp"
#include "scenario/card/layout.hpp"
#include "tables/load_unit.hpp"

namespace batchsim::card {

/// What a row, or a cell of a grid, says. The other offers of its lane settle the rest.
struct Offer {
  const SampleRow* row = nullptr;
  std::optional<Load> from = {};
  std::optional<Load> to = {};
  /// An amount that is the band's price or its rate, as the whole card shows.
  std::optional<Decimal> amount = {};
  std::optional<Load> included = {};
  Band::Kind kind = Band::Kind::loads;
  bool bare = false;        ///< `to` is a lone number, which may be either end of the band.
  bool additional = false;  ///< Its rate is for the load beyond what the base includes.
  bool offered = true;      ///< If not, it is "on request" or the like.
  TariffRow prices = {};
};

struct Offers {
  std::map<LaneCells, std::vector<Offer>> by_lane;
  LoadUnit unit = LoadUnit();
  OneCurrency currency = {};
};

/// The offers point into the layout's rows.
Offers read_offers(Layout& layout);

}  // namespace batchsim::card
