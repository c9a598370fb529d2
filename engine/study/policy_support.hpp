// What a policy makes of each feature. The depot keeps the rules, whatever the policy.
#pragma once

#include "study/study.hpp"

namespace batchsim {

/// Whether the feature tells policies something that this one does not read.
bool ignores(const PolicyType& type, Feature feature);

/// Throws an InputError if the policy refuses one of the features or the use, or lacks one that it
/// needs.
void check_support(const PolicySpec& policy, Use use, Features features);

/// Says which of the study's policies ignore its lookahead or its forecast.
std::vector<Note> notes_on_policies(const Study& study, const Scenario& scenario);

}  // namespace batchsim
