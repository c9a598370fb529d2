#pragma once

#include <string>

namespace batchsim {

/// The tightest CPU quota of the control groups that `membership` lists under `root`, in whole
/// cores rounded up; or the largest int. oneTBB heeds a process's affinity, but not its quota.
int cpu_quota(const std::string& membership, const std::string& root);

}  // namespace batchsim
