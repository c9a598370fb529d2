#include "base/cpu_quota.hpp"

#include <doctest/doctest.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>

namespace batchsim::test {

TEST_CASE("the default number of threads heeds a container's CPU quota") {
  namespace fs = std::filesystem;
  const fs::path folder =
      fs::temp_directory_path() / ("batchsim-quota-" + std::to_string(getpid()));
  const auto write = [&](const std::string& name, const std::string& text) {
    fs::create_directories((folder / name).parent_path());
    std::ofstream(folder / name) << text;
    return (folder / name).string();
  };
  const std::string root =
      std::filesystem::path(write("groups/cpu.max", "max 100000\n")).parent_path();
  write("groups/pod/cpu.max", "250000 100000\n");
  write("groups/pod/task/cpu.max", "max 100000\n");
  write("groups/cpu/cpu.cfs_quota_us", "50000\n");
  write("groups/cpu/cpu.cfs_period_us", "100000\n");
  CHECK(cpu_quota(write("2", "0::/pod/task\n"), root) == 3);
  CHECK(cpu_quota(write("1", "4:memory:/x\n3:cpu,cpuacct:/not/mounted\n"), root) == 1);
  CHECK(cpu_quota(write("0", "0::/\n"), root) > 1'000'000);
  fs::remove_all(folder);
}

}  // namespace batchsim::test
