// The output of `tune`.
#pragma once

#include "output/table.hpp"
#include "study/tuning.hpp"

namespace batchsim::output {

Record hand_rule_record(const Tuning& tuning, const TunedLane& lane, const Instance& instance,
                        const Scale& scale, const PolicyNames& names);
Table hand_rule_table(const Tuning& tuning, const Instance& instance, const Scale& scale);

}  // namespace batchsim::output
