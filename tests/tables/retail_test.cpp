// The UCI Online Retail data (Chen, Sain and Guo, 2012). It is not part of the project, so this
// test runs only if BATCHSIM_RETAIL_DATA names a folder that has it.
#include <cstdio>
#include <cstdlib>

#include "support/shell.hpp"

namespace batchsim::test {

TEST_CASE("the retail year gives its reference figures") {
  const char* folder = std::getenv("BATCHSIM_RETAIL_DATA");
  if (folder == nullptr) {
    std::puts("SKIPPED: BATCHSIM_RETAIL_DATA is not set");
    return;
  }
  const Shell shell;
  const auto table = [&](const std::string& name) {
    return " '" + std::string(folder) + "/online-retail-" + name +
           ".csv' -D 40 --delay-cost 2 --unit h ";
  };
  const auto near = [](double value) { return doctest::Approx(value).epsilon(1e-8); };
  const Json rows = shell.rows("run" + table("orders") + "-T 0.5D -p alg1 -p alg2 -p balance");
  CHECK(rows[0]["optimum"].get<double>() == near(85001.5667));
  CHECK(rows[0]["cost"].get<double>() == near(137813.5667));
  CHECK(rows[1]["cost"].get<double>() == near(91923.6));
  CHECK(rows[2]["cost"].get<double>() == near(104160));
  CHECK(shell.json("optimum" + table("orders") + "--lane-column Country")["cost"].get<double>() ==
        near(134090.2));
  const Json lines = shell.json("optimum" + table("lines") + "--order-column InvoiceNo");
  CHECK(lines["orders"] == 143);
  CHECK(lines["cost"].get<double>() == near(414.6));
}

}  // namespace batchsim::test
