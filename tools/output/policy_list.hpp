#pragma once

#include "experiment/catalog.hpp"
#include "output/table.hpp"

namespace batchsim::output {

Record policy_record(const PolicyType& type);
Table policy_table(const Catalog& catalog);

}  // namespace batchsim::output
