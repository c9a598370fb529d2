// A carrier's rate card, as a table. docs/reference/rate-cards.md has the forms that it may take.
#pragma once

#include <map>

#include "base/error.hpp"
#include "model/rate_card.hpp"
#include "scenario/scenario.hpp"

namespace batchsim {

struct TariffTable {
  std::string name;  ///< For messages.
  std::map<std::string, std::vector<TariffRow>> rows =
      {};                      ///< By lane. Those for all lanes are under "".
  std::string load_unit = {};  ///< Empty if it names none.
  std::string path = {};       ///< The absolute path of its file.
  std::string currency = {};
  SideSettings settings = {};  ///< Those by which it was read.
};

Decimal lightest_consignment(std::span<const TariffRow> rows);

/// Gives the scenario its card and, unless it has one, the least of the card's prices for a
/// delivery cost.
void use_tariff(Scenario& scenario, TariffTable card);

/// Reads the rate card that the scenario names, if any. With `for_its_orders`, the lanes of the
/// scenario's orders show which of the card's columns name lanes.
void read_tariff(Scenario& scenario, bool for_its_orders, std::vector<Note>& notes);

}  // namespace batchsim
