// Orders that stand in a scenario as lists.
#pragma once

#include "scenario/terms.hpp"

namespace batchsim {

bool lists_dates(const Scenario& scenario);

Instance read_listed_orders(const Scenario& scenario, const Terms& terms, std::vector<Note>& notes);

}  // namespace batchsim
