#pragma once

#include "batchsim/library.hpp"

namespace batchsim::cli {

/// The MPI job that this process belongs to. In a build without MPI it is a team of one.
Cluster join_cluster();
/// After success.
void leave_cluster();
/// After a failure: reports it once, however many ranks have it, and ends every rank.
void abort_cluster(const std::function<void()>& report, int status);

}  // namespace batchsim::cli
