#include "output/bounds_output.hpp"

#include <fmt/format.h>

namespace batchsim::output {

Record bounds_record(const BoundsAt& bounds) {
  Record record{{"lookahead", bounds.share},
                {"published_lower", bounds.known.published_lower},
                {"lower_bound", bounds.known.lower},
                {"upper_bound", bounds.known.upper},
                {"published_upper", bounds.known.published_upper}};
  if (const auto& game = bounds.game) {
    record.insert(record.end(), {{"grid", game->grid},
                                 {"game_bound", game->ratio},
                                 {"game_positions", game->positions},
                                 {"game_cut_short", game->cut_short}});
  }
  return record;
}

Record bound_columns(const KnownBounds& bounds) {
  return {{"lower*", fmt::format("{:.4f}", bounds.lower)},
          {"upper*", fmt::format("{:.4f}", bounds.upper)},
          {"(published)",
           fmt::format("({:.3f} to {:.3f})", bounds.published_lower, bounds.published_upper)}};
}

Table bounds_table(std::span<const BoundsAt> all) {
  Table table{.notes = {bounds_note}};
  for (const BoundsAt& bounds : all) {
    Record record = bound_columns(bounds.known);
    record.insert(record.begin(),
                  {"T", bounds.share == 0 ? "0" : fmt::format("{:.6g}D", bounds.share)});
    if (const auto& game = bounds.game) {
      record.insert(record.end(),
                    {{"game", fmt::format("{:.4f}{}", game->ratio, game->cut_short ? "+" : " ")},
                     {"positions", game->positions}});
    }
    table.add(record);
  }
  for (Table::Column& column : table.columns) column.left = false;
  if (all.front().game) {
    table.notes.emplace_back(
        "The game's figure is a ratio that an adversary on the grid can force. Its certificate has "
        "that "
        "many positions, and was checked. With a +, more memory would let the search try more.");
  }
  return table;
}

}  // namespace batchsim::output
