#include "registry.hpp"
#include "study/hand_rules.hpp"

namespace batchsim::policies {

PolicyKind by_hand() {
  PolicyKind kind{
      {.name = "by-hand",
       .rule = "each lane's best rule to follow by hand says so; that rule is chosen in hindsight",
       .sight = Sight::none,
       .guarantee = "none",
       .knows_horizon = true}};
  kind.refuses = Feature::two_stages;
  kind.reads_tariff = true;
  kind.in_hindsight = [](const Lane& lane, const Instance& instance, const Scale& scale,
                         Observer* observer) {
    return follow_the_best_rule(lane, instance, scale, timeout(), observer);
  };
  return kind;
}

}  // namespace batchsim::policies
