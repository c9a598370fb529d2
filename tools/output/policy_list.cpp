#include "output/policy_list.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "registry.hpp"

namespace batchsim::output {
namespace {

std::string usage(const Parameter& parameter) {
  constexpr std::array<std::string_view, 3> values{"COUNT", "NUMBER", "DURATION"};
  if (parameter.kind != Parameter::Kind::choice)
    return fmt::format("{}={}", parameter.name, name_of(parameter.kind, values));
  return fmt::format("{}={}", parameter.name, joined(parameter.choices, "|"));
}

}  // namespace

Record policy_record(const PolicyType& type) {
  std::vector<std::string> parameters;
  for (const Parameter& parameter : type.parameters) parameters.push_back(usage(parameter));
  return {{"name", type.name},
          {"rule", type.rule},
          {"parameters", joined(parameters, " ")},
          {"guarantee", type.guarantee},
          {"uses_lookahead", type.sight != Sight::none},
          {"randomized", type.randomized},
          {"knows_horizon", type.knows_horizon},
          {"uses_forecast", type.foresight != Foresight::none},
          {"needs_forecast", type.foresight == Foresight::required}};
}

Table policy_table(const Catalog& catalog) {
  Table table{"", {{"policy", true}, {"delivers when", true}}};
  for (const policies::Listing& group : policies::listings()) {
    bool has_heading = false;
    for (const PolicyType& type : catalog.types()) {
      if (catalog.is_built_in(type) ? !is_one_of(type.name, group.names) : !group.names.empty())
        continue;
      if (!std::exchange(has_heading, true)) {
        table.rows.push_back({"", ""});
        table.rows.push_back({"", std::string(group.heading)});
      }
      table.rows.push_back({type.name, type.rule});
      if (type.knows_horizon) table.rows.push_back({"", "  offline: it knows the horizon"});
      if (!group.in_full) continue;
      table.rows.push_back({"", "  worst-case ratio: " + type.guarantee});
      for (const Parameter& parameter : type.parameters)
        table.rows.push_back({"", fmt::format("  {}: {}", usage(parameter), parameter.help)});
    }
  }
  table.notes = {
      "Write a policy as name or name:key=value,key=value. A range such as q=2..20 or "
      "wait=0.1D..0.5D:0.1D gives a row for each value. --format csv has the parameters and the "
      "guarantee of every policy."};
  return table;
}

}  // namespace batchsim::output
