#include "cli/cluster.hpp"

namespace batchsim::cli {

Cluster join_cluster() { return {}; }

void leave_cluster() {}

void abort_cluster(const std::function<void()>& report, int /*status*/) { report(); }

}  // namespace batchsim::cli
