#pragma once

#include "batchsim/plugin.hpp"

namespace batchsim::policies {

/// What `ab`, `certified` and `guarded` all are under dispatch rules, where no phase can be
/// certified: `horizon`, guarded by `cutoff`.
std::unique_ptr<Policy> make_ruled_guarded(const Setup& setup);

/// The ratio that a guard keeps: `textbook` without rules, and that of `cutoff` with them.
double guarded_ratio(const Setup& setup, double textbook);

}  // namespace batchsim::policies
