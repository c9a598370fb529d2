#include "planning/tail_rule.hpp"
#include "types.hpp"

namespace batchsim::policies {
namespace {

TailTerms terms_of_tail(double share) {
  if (share < 0.175) return {0.42, 1.7};
  return {std::max(0.0, 0.42 - 0.3 * std::max(0.0, share - 0.5)), std::max(2.74 - 3 * share, 1.2)};
}

/// These were chosen against short searches for bad inputs, with other seeds than the docs report.
TailTerms terms_of_pace(double share) {
  if (share < 0.175) return {0.1, 1.05, std::min(0.85 + 5 * share, 1.1)};
  if (share < 0.45) return terms_of_tail(share);
  return share < 0.55 ? TailTerms{0.35, 1.1, 0.25} : TailTerms{0.3, 1.02, 0.2};
}

template <TailTerms (*defaults)(double)>
std::unique_ptr<Policy> make_tail_rule(const Setup& setup) {
  return std::make_unique<TailRule>(
      setup, defaults(to_double(setup.lookahead) / to_double(setup.break_even)));
}

}  // namespace

PolicyType tail() {
  return {.name = "tail",
          .rule = "a best plan delivers now, if orders left behind cost c + m times their delay",
          .make = make_tail_rule<terms_of_tail>,
          .parameters = TailRule::parameters(),
          .guarantee = "none",
          .memory = Memory::recent};
}

PolicyType pace() {
  std::vector<Parameter> parameters = TailRule::parameters();
  parameters.push_back({"h", Parameter::Kind::number,
                        "the factor on how far the optimum has risen since they came"});
  return {.name = "pace",
          .rule = "as tail, with a charge that also keeps pace with the optimum",
          .make = make_tail_rule<terms_of_pace>,
          .parameters = std::move(parameters),
          .guarantee = "none; the worst inputs found are near the lower bound",
          .memory = Memory::recent};
}

}  // namespace batchsim::policies
