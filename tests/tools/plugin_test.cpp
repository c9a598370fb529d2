#include "support/shell.hpp"

namespace batchsim::test {

TEST_CASE("a plugin's policy works in every command") {
  const Shell shell;
  const std::string plugin = " --plugin plugins/patient.so";
  CHECK(shell.rows("policies" + plugin).back()["name"] == "patient");
  // It delivers at 3, 11, 30 and 36.
  const std::string arguments = " scenarios/worked-example.toml -T 4 -p patient" + plugin;
  for (const std::string command : {"run", "compare", "sweep"}) {
    CHECK(shell.rows(command + arguments)[0]["cost"] == 47);
  }
  CHECK(shell.rows("worst -p patient -T 0.1D --budget 8000" + plugin)[0]["ratio"] > 2);
}

TEST_CASE("release 1's plugin works whether or not it is compiled again") {
  const Shell shell;
  for (const std::string age : {"new", "old"}) {
    const std::string command =
        "run scenarios/worked-example.toml -T 4 -p patient --plugin plugins/release_1_plugin_" +
        age + ".so";
    CHECK(shell.rows(command)[0]["cost"] == 47);
    CHECK(shell.rows(command + " --capacity 1")[0]["cost"] == 100);
  }
}

TEST_CASE("a plugin that cannot be used is refused with the reason") {
  const Shell shell;
  shell.refuses("policies --plugin plugins/other_version.so", "built for interface version 999");
  shell.refuses("policies --plugin plugins/unresolved.so", "undefined symbol");
  shell.refuses("policies --plugin missing.so", "cannot load");
  shell.refuses("policies --plugin plugins/patient.so --plugin plugins/patient.so", "already");
}

TEST_CASE("a policy that fails is named and leaves no result") {
  const Shell shell;
  const std::string command = "run scenarios/poisson.toml --plugin plugins/faulty.so -o r.csv -p ";
  shell.refuses(command + "late", "policy 'late' failed: it set an alarm in the past", 1);
  shell.refuses(command + "fragile", "policy 'fragile' failed: it broke", 1);
  CHECK(shell.files().empty());
}

}  // namespace batchsim::test
