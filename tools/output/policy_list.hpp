#pragma once

#include "output/table.hpp"
#include "study/catalog.hpp"

namespace batchsim::output {

Record policy_record(const PolicyType& type);
Table policy_table(const Catalog& catalog, bool all);

}  // namespace batchsim::output
