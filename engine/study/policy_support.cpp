#include "study/policy_support.hpp"

#include "base/text.hpp"

namespace batchsim {

bool ignores(const PolicyType& type, Feature feature) {
  if (type.stands_for == StandsFor::history || type.refuses.has_any(feature)) return false;
  return ((Feature::lookahead | Feature::next_window).has_any(feature) &&
          type.sight == Sight::none) ||
         ((Feature::forecast | Feature::noise).has_any(feature) &&
          type.foresight == Foresight::none);
}

void check_support(const PolicySpec& policy, Use use, Features features) {
  const PolicyType& type = *policy.type;
  if ((type.knows_horizon || policy.is_given(&Parameter::needs_whole_input)) && row_of(use).is_live)
    refuse("the policy {} needs the whole input, so {} cannot use it", quote(policy.label),
           row_of(use).name);
  if (type.foresight == Foresight::required &&
      !features.has_any(Feature::forecast | Feature::noise))
    refuse({"forecast", "FILE, or make one with noise"}, "the policy {} needs a forecast",
           quote(policy.label));
  if (policy.replays_history() && !features.has_any(Feature::history))
    refuse({"orders.shipped_column", "NAME"},
           "the policy {} needs to know when each order was shipped", quote(policy.label));
  for (const FeatureRow& row : feature_rows()) {
    if (features.has_any(row.feature) && type.refuses.has_any(row.feature))
      refuse("the policy {} cannot be used with {}", quote(policy.label), row.name);
  }
}

std::vector<Note> notes_on_policies(const Study& study, const Scenario& scenario) {
  // A list in a file often has a baseline that sees nothing, beside policies that do.
  const bool expects_sight =
      scenario.names_policies_and_lookahead ||
      (scenario.has("lookahead") && std::ranges::all_of(study.policies, [](const PolicySpec& one) {
         return one.type->sight == Sight::none;
       }));
  std::vector<Note> notes;
  for (const FeatureRow& row : feature_rows()) {
    if (row.feature == Feature::lookahead && !expects_sight) continue;
    std::vector<std::string> names;
    for (const PolicySpec& policy : study.policies) {
      const PolicyType& type = *policy.type;
      if (study.has(row.feature) && ignores(type, row.feature) &&
          std::ranges::count(names, type.name) == 0)
        names.push_back(type.name);
    }
    if (!names.empty())
      notes.push_back(
          {fmt::format("{} ignore{} {}", in_words(names), names.size() == 1 ? "s" : "", row.name)});
  }
  return notes;
}

}  // namespace batchsim
