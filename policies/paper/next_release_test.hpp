// The shape that the paper's three algorithms share: a test of the next release time.
#pragma once

#include "batchsim/plugin.hpp"

namespace batchsim::policies {

/// Holds for a next release x if `orders * (x - since)` reaches `limit`, or exceeds it if `strict`.
struct Test {
  Count orders = 1;
  Time since;
  Cost limit;
  bool strict = false;
};

/// Delivers when a test holds. The paper leaves open what to do while x is out of sight.
class NextReleaseTest : public Policy {
 public:
  static Parameter blind_parameter() {
    return {"blind",
            Parameter::Kind::choice,
            "with no release in sight: wait until the test is certain (default), or ship at once",
            {"wait", "ship"}};
  }

 protected:
  explicit NextReleaseTest(const Setup& setup)
      : break_even_(setup.break_even), ships_(setup.get<std::string>("blind") == "ship") {}

  Cost delivery_cost() const { return 1 * break_even_; }

  /// `apply` only waits for as long as the test fails.
  Patience patience_for(const Test& test) const {
    return {test.orders, test.since, ships_ ? Cost{} : test.limit};
  }

  Decision apply(const Test& test, const View& view) const {
    const Cost left = test.limit - test.orders * (view.known_until - test.since);
    if (view.released < view.known.size()) {  // x is visible, so it is known_until.
      const bool holds = test.strict ? left < Cost{} : left <= Cost{};
      return holds ? Decision::deliver("the next release is too far off")
                   : Decision::wait("the next release is worth waiting for");
    }
    if (ships_) return Decision::deliver("no release is in sight");
    if (left <= Cost{}) return Decision::deliver("any release to come is too far off");
    return Decision::wait_until(view.known_until - view.lead + time_to_accrue(left, test.orders),
                                "a release worth waiting for may still appear");
  }

 private:
  Time break_even_;
  bool ships_;
};

}  // namespace batchsim::policies
