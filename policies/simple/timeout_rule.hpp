#pragma once

#include "batchsim/policy.hpp"

namespace batchsim::policies {

/// Delivers once the oldest pending order has waited for `wait`.
inline Decision leave_after(Time wait, const View& view) {
  const Time due = view.pending().front().time - view.head_start + wait;
  return view.now >= due ? Decision::deliver("the oldest order has waited long enough")
                         : Decision::wait_until(due, "the oldest order can still wait");
}

}  // namespace batchsim::policies
