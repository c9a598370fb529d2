// Doubts about a saving, as fields and in words.
#pragma once

#include "output/table.hpp"
#include "proposal/doubts.hpp"

namespace batchsim::output {

/// A doubt with its mend in the words of whoever asked: a flag, a key or a keyword.
struct SpeltDoubt {
  Doubt doubt;
  std::string mend;

  /// As "Doubt (scans): ... To settle it, set --departure-gap 2min."
  std::string words() const;
};
using Doubts = std::vector<SpeltDoubt>;

inline bool any_is_grave(const Doubts& doubts) {
  return std::ranges::any_of(doubts, &Doubt::is_grave, &SpeltDoubt::doubt);
}
inline constexpr const char* saving_withheld = "No saving is given until that is settled.";

Field doubts_field(const Doubts& doubts);
/// The tables, after one that says the doubts, if there are any.
std::vector<Table> after_doubts(const Doubts& doubts, std::vector<Table> tables);

}  // namespace batchsim::output
