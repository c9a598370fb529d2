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

Table policy_table(const Catalog& catalog, bool all) {
  Table table{"", {{"policy", true}, {"delivers when", true}}};
  Count left_out = 0;
  for (const policies::Listing& group : policies::listings()) {
    std::vector<const PolicyType*> types;
    for (const std::string_view name : split(group.names, " ")) {
      for (const PolicyType& type : catalog.types()) {
        if (catalog.is_built_in(type) ? type.name == name : name.empty()) types.push_back(&type);
      }
    }
    if (!all && !group.is_usual) left_out += std::ssize(std::exchange(types, {}));
    if (!types.empty())
      table.rows.insert(table.rows.end(), {{"", ""}, {"", std::string(group.heading)}});
    for (const PolicyType* type : types) {
      table.rows.push_back({type->name, type->rule});
      if (type->knows_horizon)
        table.rows.push_back({"", "  offline: it knows all orders in advance"});
      if (!all && catalog.is_built_in(*type)) continue;
      table.rows.push_back({"", "  worst-case ratio: " + type->guarantee});
      for (const Parameter& parameter : type->parameters)
        table.rows.push_back({"", fmt::format("  {}: {}", usage(parameter), parameter.help)});
    }
  }
  table.notes = {
      "Write a policy as name or name:key=value,key=value, as in timeout:wait=2h. A range such as "
      "q=2..20 or wait=0.1D..0.5D:0.1D gives a row for each value."};
  if (!all)
    table.notes.push_back(fmt::format(
        "--all shows {} more policies, and the parameters and the worst case of each.", left_out));
  return table;
}

}  // namespace batchsim::output
