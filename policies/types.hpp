// The type of each built-in policy, by the folder that defines it.
#pragma once

#include "batchsim/plugin.hpp"

namespace batchsim::policies {

// simple/
PolicyType immediate(), quantity(), timeout(), periodic(), balance(), cutoff(), canorder();
PolicyType actual(), by_hand();
// paper/
PolicyType alg0(), alg1(), alg2(), canonical();
// proved/
PolicyType randomized(), ab(), certified(), guarded(), assured(), reserve(), relay(), lottery();
PolicyType primaldual();
// planning/
PolicyType horizon(), tail(), pace();
// forecast/
PolicyType follow(), pdla(), im();
// adaptive/
PolicyType adaptive(), planned();

}  // namespace batchsim::policies
