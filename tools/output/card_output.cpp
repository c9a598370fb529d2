#include "output/card_output.hpp"

#include "model/limits.hpp"

namespace batchsim::output {

Record card_summary(const TariffTable& card) {
  const auto known = [](const std::string& text) {
    return text.empty() ? Value(Null{}) : Value(text);
  };
  return {{"load_unit", known(card.load_unit)}, {"currency", known(card.currency)}};
}

void list_card(const TariffTable& card, const Emit& emit) {
  const auto load = [](Load parts) { return Decimal{parts, -limits::load_places}; };
  for (const auto& [lane, rows] : card.rows) {
    for (const TariffRow& row : rows) {
      const auto rate = to_long_double(row.rate) / to_long_double(load(row.per));
      emit({{"lane", lane},
            {"from", load(row.from)},
            {"to", row.to == TariffRow::unlimited ? Value(Null{}) : Value(load(row.to))},
            {"base", row.base},
            {"rate", static_cast<double>(rate)},
            {"minimum", row.minimum},
            {"included", load(row.included)},
            {"line", row.line}});
    }
  }
}

Table card_table(const TariffTable& card) {
  Table table = table_of([&](const Emit& emit) { list_card(card, emit); });
  table.caption = "The rate card " + card.name;
  if (!card.load_unit.empty()) table.caption += ", with loads in " + card.load_unit;
  table.caption += ".";
  table.notes = {
      "A load L costs the least, over its lane's rows with 'to' at least L, of the minimum or base "
      "+ rate * (max(L, from) - included), "
      "whichever is more. Rows with no lane are for all other lanes. 'line' is the row's place in "
      "the file."};
  return table;
}

}  // namespace batchsim::output
