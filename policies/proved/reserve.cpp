#include "proved/certifying.hpp"
#include "wrappers/deadline_account.hpp"

namespace batchsim::policies {
namespace {

template <Proof proof>
Ratio ratio_for(const Setup& setup) {
  return ratio_of(proof, setup.break_even, setup.lookahead);
}

template <Proof proof>
std::unique_ptr<Policy> make_by_deadlines(const Setup& setup, Ratio /*ratio*/) {
  if (setup.get<std::string>("follow") != "horizon")
    return std::make_unique<DeadlineRule>(setup, proof);
  return std::make_unique<Guard<PlainHorizon, DeadlineAccount>>(setup, proof);
}

template <Proof proof>
PolicyKind by_deadlines(PolicyType type) {
  type.parameters = {{"follow",
                      Parameter::Kind::choice,
                      "a policy to follow while the ratio can afford it",
                      {"none", "horizon"}}};
  return certifying<PatientPolicy, ratio_for<proof>, make_by_deadlines<proof>>(std::move(type));
}

}  // namespace

PolicyKind reserve() {
  return by_deadlines<Proof::reserve>(
      {.name = "reserve",
       .rule = "the orders' deadlines pay for the batch, and for a reserve against the next",
       .guarantee = "2 - T/D, and 1.5 from T = 0.5D; proved"});
}

PolicyKind relay() {
  return by_deadlines<Proof::relay>(
      {.name = "relay",
       .rule = "the orders' deadlines pay for this batch, or for this one and the next",
       .guarantee =
           "2 - T/D, then 1 + D/(D+2T) from T = 0.5D, 10/7 from 2D/3 and 7/5 from 0.9D; proved"});
}

}  // namespace batchsim::policies
