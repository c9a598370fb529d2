#include "study/policy_support.hpp"

#include "base/text.hpp"

namespace batchsim {

Support support_of(const PolicyKind& type, Feature feature) {
  using enum Support::Kind;
  if (type.refuses.has_any(feature)) return {refuses};
  if (type.replays_history) return {};
  if (type.changes_under.has_any(feature)) return {changes, type.becomes};
  if (feature == Feature::routes && !type.route_factory && type.in_hindsight == nullptr)
    return {changes, "each lane decides alone, as if it paid the whole trip"};
  if (feature == Feature::fleet && !type.route_factory && type.in_hindsight == nullptr)
    return {changes, "each lane decides alone, and then waits its turn for a vehicle"};
  if (feature == Feature::fines && !type.fleet_factory && type.in_hindsight == nullptr)
    return {ignores, "they are paid, but not planned for"};
  if ((feature == Feature::lookahead || feature == Feature::next_window) &&
      type.sight == Sight::none)
    return {ignores};
  if ((feature == Feature::forecast || feature == Feature::noise) &&
      type.foresight == Foresight::none)
    return {ignores};
  if (feature == Feature::tariff && !type.reads_tariff)
    return {ignores, "the card prices the deliveries, but they are planned at its lowest price"};
  return {};
}

void check_support(const PolicySpec& policy, Use use, Features features) {
  const PolicyKind& type = *policy.type;
  if (type.knows_horizon && row_of(use).is_live)
    refuse("the policy {} needs the whole input, so {} cannot use it", quote(type.name),
           row_of(use).name);
  if (type.foresight == Foresight::required &&
      !features.has_any(Feature::forecast | Feature::noise))
    refuse({"forecast", "FILE, or make one with noise"}, "the policy {} needs a forecast",
           quote(policy.label));
  if (type.replays_history && !features.has_any(Feature::history))
    refuse({"orders.shipped_column", "NAME"},
           "the policy {} needs to know when each order was shipped", quote(policy.label));
  for (const FeatureRow& row : feature_rows()) {
    if (features.has_any(row.feature) && type.refuses.has_any(row.feature))
      refuse("the policy {} is not solved with {}", quote(policy.label), row.name);
  }
}

std::vector<Caveat> caveats_on(std::span<const PolicyKind* const> types, Features features) {
  std::vector<Caveat> all;
  for (const FeatureRow& row : feature_rows()) {
    std::vector<Caveat> own;
    for (const PolicyKind* type : features.has_any(row.feature) ? types : types.first(0)) {
      const Support support = support_of(*type, row.feature);
      if (support.kind == Support::Kind::works) continue;
      auto alike = std::ranges::find(own, support, &Caveat::support);
      if (alike == own.end()) alike = own.insert(alike, {support, {std::string(row.name)}});
      if (std::ranges::count(alike->policies, type->name) == 0)
        alike->policies.push_back(type->name);
    }
    for (const Caveat& one : own) {
      const auto alike = std::ranges::find_if(all, [&](const Caveat& other) {
        return other.support == one.support && other.policies == one.policies;
      });
      alike == all.end() ? all.push_back(one) : alike->features.push_back(one.features[0]);
    }
  }
  return all;
}

std::vector<Note> notes_on_policies(const Study& study, bool named) {
  std::vector<const PolicyKind*> types;
  types.reserve(study.policies.size());
  for (const PolicySpec& policy : study.policies) types.push_back(policy.type);
  std::vector<Note> notes;
  for (const auto& [support, features, policies] : caveats_on(types, study.features())) {
    const char* ending = policies.size() == 1 ? "s" : "";
    if (support.kind == Support::Kind::changes) {
      notes.push_back({fmt::format("with {}, {} change{}: {}", in_words(features),
                                   in_words(policies), ending, support.how)});
    } else if (named) {
      notes.push_back(
          {fmt::format("{} ignore{} {}{}{}", in_words(policies), ending, in_words(features),
                       support.how.empty() ? "" : ": ", support.how)});
    }
  }
  return notes;
}

}  // namespace batchsim
