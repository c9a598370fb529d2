#include "model/rate_card.hpp"
#include "scenario/lane_table.hpp"
#include "scenario/tariff_table.hpp"
#include "target.hpp"

namespace batchsim::fuzz {

/// The first byte chooses the settings, and the rest is a rate card or a lanes file.
void try_input(std::string_view text) {
  if (text.empty()) return;
  const auto chosen = [flags = text[0]](int bit) { return (flags >> bit & 1) != 0; };
  Scenario scenario;
  scenario.tariff = Entry{file_with(text.substr(1)), "tariff"};
  std::vector<Note> notes;
  if (chosen(0) && chosen(1) && chosen(2)) {
    read_lane_table(scenario.tariff->text, scenario.table, notes);
    return;
  }
  if (chosen(0)) scenario.times = scenario.lanes = {{"A", "lanes"}, {"2", "lanes"}};
  if (chosen(3)) scenario.tariff_table.roles = {{"2", "base"}, {"*", "prices"}};
  if (chosen(4)) scenario.tariff_table.where = {{"1", "x", false}};
  read_tariff(scenario, true, notes);
  const Scale scale(scenario.delivery_cost.value_or(Decimal{1}), {1}, Unit::h);
  for (const auto& [lane, rows] : scenario.card->rows) {
    const RateCard card(rows, {}, scale);
    for (const TariffRow& row : rows)
      require(row.from <= row.to && card.price(row.from).has_value());
  }
}

}  // namespace batchsim::fuzz
