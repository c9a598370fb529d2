// Why no saving is stated, as a field and in words.
#pragma once

#include "output/table.hpp"
#include "proposal/practice.hpp"

namespace batchsim::output {

/// A caveat with its mend in the words of whoever asked: a flag, a key or a keyword.
struct SpeltCaveat {
  Caveat caveat;
  std::string mend;  ///< Empty if no setting can help.

  std::string words() const {
    if (mend.empty()) return caveat.text;
    if (caveat.kind == Caveat::Kind::departures_unknown)
      return caveat.text + " If those left in one vehicle, set " + mend + "; if not, set it to 0.";
    return caveat.text + " If every order is ready by then, set " + mend + ".";
  }
  /// For a command that sets policies against today's practice.
  std::string in_place_of_a_saving() const { return "No saving is stated. " + words(); }
};

/// The tables, after one that says why they have no saving, if there is a caveat.
inline std::vector<Table> after_any(const std::optional<SpeltCaveat>& caveat,
                                    std::vector<Table> tables) {
  if (caveat) tables.insert(tables.begin(), {caveat->in_place_of_a_saving()});
  return tables;
}

inline Field caveat_field(const std::optional<SpeltCaveat>& spelt) {
  if (!spelt) return {"caveat", Null{}};
  return {"caveat",
          nest(Record{
              {"code", std::string(caveat_codes.at(static_cast<std::size_t>(spelt->caveat.kind)))},
              {"text", spelt->caveat.text},
              {"mend", spelt->mend.empty() ? Value() : Value(spelt->mend)}})};
}

}  // namespace batchsim::output
