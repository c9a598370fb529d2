#pragma once

#include "batchsim/policy.hpp"

namespace batchsim::policies {

/// What has left a lane. A wrapper compares it with what its policy asked for, to find out whether
/// a rule has sent orders or held them back.
struct Gone {
  std::size_t points = 0;
  Count of_the_next_point = 0;
  Cost delay = {};

  static Gone by(const View& view) { return {view.delivered, view.taken, view.past_delay}; }
  /// If the pending orders leave at once.
  static Gone after_leaving(const View& view) {
    return {view.released, 0, view.past_delay + view.pending_delay};
  }

  friend bool operator==(const Gone&, const Gone&) = default;
};

}  // namespace batchsim::policies
