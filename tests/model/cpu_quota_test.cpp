#include "model/cpu_quota.hpp"

#include "support/shell.hpp"

namespace batchsim::test {

TEST_CASE("the default number of threads heeds a container's CPU quota") {
  const Shell shell;
  const std::string root =
      std::filesystem::path(shell.write("groups/cpu.max", "max 100000\n")).parent_path();
  shell.write("groups/pod/cpu.max", "250000 100000\n");
  shell.write("groups/pod/task/cpu.max", "max 100000\n");
  shell.write("groups/cpu/cpu.cfs_quota_us", "50000\n");
  shell.write("groups/cpu/cpu.cfs_period_us", "100000\n");
  CHECK(cpu_quota(shell.write("2", "0::/pod/task\n"), root) == 3);
  CHECK(cpu_quota(shell.write("1", "4:memory:/x\n3:cpu,cpuacct:/not/mounted\n"), root) == 1);
  CHECK(cpu_quota(shell.write("0", "0::/\n"), root) > 1'000'000);
}

}  // namespace batchsim::test
