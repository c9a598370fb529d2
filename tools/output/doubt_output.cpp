#include "output/doubt_output.hpp"

#include "base/text.hpp"

namespace batchsim::output {

std::string SpeltDoubt::words() const {
  const bool needs_more = doubt.kind == Doubt::Kind::short_history;
  return fmt::format("Doubt ({}): {} To settle it, {} {}.", name_of(doubt.kind, doubt_codes),
                     doubt.text, needs_more ? "use" : "set", mend);
}

Field doubts_field(const Doubts& doubts) {
  std::vector<Record> records;
  records.reserve(doubts.size());
  for (const auto& [doubt, mend] : doubts)
    records.push_back({{"code", std::string(name_of(doubt.kind, doubt_codes))},
                       {"text", doubt.text},
                       {"mend", mend}});
  return {"doubts", nest(std::move(records))};
}

std::vector<Table> after_doubts(const Doubts& doubts, std::vector<Table> tables) {
  std::vector<std::string> lines;
  lines.reserve(doubts.size());
  for (const SpeltDoubt& doubt : doubts) lines.push_back(doubt.words());
  if (!lines.empty()) tables.insert(tables.begin(), {joined(lines, "\n")});
  return tables;
}

}  // namespace batchsim::output
