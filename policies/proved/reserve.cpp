// `reserve` and `relay`: the same rule, with the constants of two proofs.
#include "planning/tail_chooser.hpp"
#include "types.hpp"
#include "wrappers/deadline_account.hpp"
#include "wrappers/restarting.hpp"

namespace batchsim::policies {
namespace {

template <Proof proof>
double ratio_for(const Setup& setup) {
  return ratio_of(proof, setup.break_even, setup.lookahead).value();
}

template <Proof proof>
std::unique_ptr<Policy> make_by_deadlines(const Setup& setup) {
  if (setup.get<std::string>("follow") != "horizon")
    return std::make_unique<DeadlineRule>(setup, proof);
  return std::make_unique<Guard<PlainHorizon, DeadlineAccount>>(setup, proof);
}

Parameter follow_parameter() {
  return {"follow",
          Parameter::Kind::choice,
          "a policy to follow while the ratio can afford it",
          {"none", "horizon"}};
}

}  // namespace

PolicyType reserve() {
  return {.name = "reserve",
          .rule = "the orders' deadlines pay for the batch, and for a reserve against the next",
          .make = make_restarting<make_by_deadlines<Proof::reserve>>,
          .parameters = {follow_parameter()},
          .guarantee = "2 - T/D, and 1.5 from T = 0.5D; proved, and checked by Coq",
          .ratio = ratio_for<Proof::reserve>,
          .memory = Memory::recent};
}

PolicyType relay() {
  return {.name = "relay",
          .rule = "its proof allows; it has the best worst case that we know of, up to T = 5D/3",
          .make = make_restarting<make_by_deadlines<Proof::relay>>,
          .parameters = {follow_parameter()},
          .guarantee =
              "2 - T/D, then 1 + D/(D+2T) from T = 0.5D, 10/7 from 2D/3 and 7/5 from 0.9D; proved, "
              "and checked by Coq",
          .ratio = ratio_for<Proof::relay>,
          .memory = Memory::recent};
}

}  // namespace batchsim::policies
