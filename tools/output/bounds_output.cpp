#include "output/bounds_output.hpp"

#include <fmt/format.h>

#include "base/text.hpp"

namespace batchsim::output {

Record bounds_record(const BoundsAt& bounds) {
  Record record{{"lookahead", bounds.share},
                {"published_lower", bounds.known.published_lower},
                {"lower_bound", bounds.known.lower},
                {"upper_bound", bounds.known.upper},
                {"published_upper", bounds.known.published_upper},
                {"randomized_lower", bounds.known.randomized_lower},
                {"randomized_upper", bounds.known.randomized_upper}};
  if (const auto& game = bounds.game) {
    record.insert(record.end(), {{"grid", Count{game->strategy.board.grid}},
                                 {"game_bound", game->strategy.ratio.value()},
                                 {"game_positions", std::ssize(game->strategy.positions)},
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

std::string bounds_note(WindowModel window) {
  if (window == WindowModel::next) {
    return "* If only the next release is visible, the best deterministic ratio is exactly 2 at "
           "every T. We have proved that on paper, with no peer review. The published bounds are "
           "Averbakh and Baysan's, for a full window.";
  }
  return "* The best bounds that we know of. No deterministic policy can guarantee a ratio under "
         "'lower', and one guarantees 'upper'. Coq checks both. The published bounds are Averbakh "
         "and Baysan's.";
}

std::string strategies_text(std::span<const BoundsAt> all) {
  std::vector<std::string> texts;
  for (const BoundsAt& bounds : all) {
    if (!bounds.game) refuse({"grid", "N"}, "only a game on a grid has a strategy to save");
    const auto& [board, ratio, positions] = bounds.game->strategy;
    std::vector<std::string> rows;
    rows.reserve(positions.size());
    for (const auto& [orders, potential, next] : positions)
      rows.push_back(fmt::format("[{}, {}, {}, {}]", orders, potential, next[0], next[1]));
    texts.push_back(
        fmt::format("{{\"grid\": {}, \"window\": {}, \"ratio\": [{}, {}], \"positions\": [\n{}]}}",
                    board.grid, board.window, ratio.above, ratio.below, joined(rows, ",\n")));
  }
  return "[" + joined(texts, ",\n") + "]\n";
}

Table bounds_table(std::span<const BoundsAt> all, WindowModel window) {
  Table table{.notes = {bounds_note(window) +
                        " The randomized ones are for the expected cost on orders "
                        "that are fixed in advance, and Coq does not check them."}};
  for (const BoundsAt& bounds : all) {
    Record record = bound_columns(bounds.known);
    record.insert(record.begin(),
                  {"T", bounds.share == 0 ? "0" : fmt::format("{:.6g}D", bounds.share)});
    record.push_back({"randomized*", fmt::format("{:.4f} to {:.4f}", bounds.known.randomized_lower,
                                                 bounds.known.randomized_upper)});
    if (const auto& game = bounds.game) {
      record.insert(record.end(), {{"game", fmt::format("{:.4f}{}", game->strategy.ratio.value(),
                                                        game->cut_short ? "+" : " ")},
                                   {"positions", std::ssize(game->strategy.positions)}});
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
