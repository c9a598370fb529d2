#include <batchsim/batchsim.hpp>
#include <iostream>

int main() {
  const batchsim::Results results = batchsim::sweep(
      {.settings = {
           {"delivery_cost", {"10"}}, {"orders.times", {"0", "4"}}, {"policies", {"alg2"}}}});
  for (const batchsim::Result& row : results.rows) {
    std::cout << row.policy << ' ' << row.lookahead << ' ' << row.cost << '\n';
  }
}
