// A rate card as it was read, in the columns that a card of our own has.
#pragma once

#include "output/format.hpp"
#include "output/table.hpp"
#include "scenario/tariff_table.hpp"

namespace batchsim::output {

Record card_summary(const TariffTable& card);
void list_card(const TariffTable& card, const Emit& emit);
Table card_table(const TariffTable& card);

}  // namespace batchsim::output
