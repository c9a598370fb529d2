// The output of `tune`.
#pragma once

#include "output/table.hpp"
#include "study/hand_rules.hpp"

namespace batchsim::output {

Record hand_rule_record(const TunedLane& lane, const Instance& instance, const Scale& scale,
                        const PolicyNames& names);
Table hand_rule_table(const Tuning& tuning, const Instance& instance, const Scale& scale);

}  // namespace batchsim::output
