#include "base/error.hpp"

#include "base/text.hpp"

namespace batchsim {

std::vector<Choice> Remedy::all_choices() const {
  if (!choices.empty() || key.empty()) return choices;
  if (key == "orders.skip_bad_rows") return {{key, {"true"}, "to leave out such rows"}};
  std::vector<Choice> listed;
  if (!has_part(value, "|") || has_part(value, " ")) return listed;
  for (const std::string_view each : split(value, "|"))
    listed.push_back({key, {std::string(each)}});
  return listed;
}

}  // namespace batchsim
