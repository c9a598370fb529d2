#include "output/tradeoff_output.hpp"

#include "base/text.hpp"
#include "output/curve_output.hpp"
#include "output/hold_output.hpp"
#include "output/proposal_output.hpp"
#include "output/server_output.hpp"

namespace batchsim::output {

Record tradeoff_summary(const Tradeoff& found, const std::optional<SpeltCaveat>& caveat) {
  if (found.server) return server_record(*found.server);
  const Curves none;
  const Curves& curves = found.curves ? *found.curves : none;
  const auto nested = [&](const std::optional<TradeoffPoint>& point) {
    return point ? nest(curve_record(found, curves, *point)) : Value();
  };
  std::vector<Record> holds;
  for (std::size_t i = 0; found.holds && i < found.holds->all.size(); ++i)
    holds.push_back(hold_record(found, *found.holds, found.holds->all[i], true));
  return {{"holds", nest(std::move(holds))},
          {"proposal", found.proposal ? nest(proposal_record(found, *found.proposal)) : Value()},
          caveat_field(caveat),
          {"practice", found.practice ? nest(practice_record(*found.practice)) : Value()},
          {"today", nested(curves.today)},
          {"same_wait", nested(curves.same_wait)},
          {"same_deliveries", nested(curves.same_deliveries)},
          {"implied_break_even", curves.implied ? Value(curves.implied->break_even) : Value()},
          {"implied_ratio", curves.implied ? Value(curves.implied->ratio) : Value()},
          {"lookahead", found.rules->scale().decimal(found.lookahead.ticks())}};
}

std::string in_place_of_a_proposal(const SpeltCaveat& caveat) {
  return "There is no proposal for saving with no longer waits. " + caveat.words();
}

std::vector<Table> tradeoff_tables(const Tradeoff& found,
                                   const std::optional<SpeltCaveat>& caveat) {
  if (found.server) return {server_table(found, *found.server)};
  std::vector<Table> tables;
  if (found.holds && !found.holds->all.empty()) tables = hold_tables(found, *found.holds);
  if (found.proposal) tables.push_back(proposal_table(found, *found.proposal));
  if (caveat) tables.push_back({in_place_of_a_proposal(*caveat)});
  if (!found.curves) return tables;
  std::vector<std::string> lines = curve_answers(found, *found.curves);
  if (found.curves->today) {
    lines.insert(lines.begin(), std::string(hindsight_heading) + ":");
    lines.push_back(implied_price(found, *found.curves));
  }
  tables.insert(tables.end(), {{joined(lines, "\n")}, curve_table(found, *found.curves)});
  return tables;
}

}  // namespace batchsim::output
