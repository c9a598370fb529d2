// Which of several rules has cost least.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

namespace batchsim::policies {

/// How much more than the best rule a rule may cost, and still lead. The unit is a usual delivery.
struct Favour {
  double head_start = 0;
  /// This grows with the root of the deliveries so far, as the part that chance plays does.
  double benefit_of_the_doubt = 0;
  double benefit_while_leading = 0;  ///< It grows in the same way.
};

/// Keeps how far each rule is behind the best, and says which one leads.
class Standings {
 public:
  struct Terms {
    /// No rule falls further behind than so many times what chance could explain. So one that has
    /// become the best soon leads.
    double patience = 1;
    double margin = 0;  ///< A policy must save so many deliveries to win the lead.
  };

  Standings(std::vector<Favour> favours, Terms terms)
      : favours_(std::move(favours)), terms_(terms), behind_(favours_.size()) {}

  void charge(std::size_t rule, double cost) { behind_[rule] += cost; }

  /// Ends a round of charges, and gives the leader, which at first is rule 0. So far there have
  /// been `deliveries`, and the usual one costs `price`.
  std::size_t settle(double deliveries, double price) {
    for (std::size_t rule = 0; rule < behind_.size(); ++rule)
      behind_[rule] -= favours_[rule].head_start * (price - price_);
    price_ = price;
    const double least = std::ranges::min(behind_);
    const double chance = std::sqrt(std::min(deliveries + 1, 4096.0));
    for (double& behind : behind_)
      behind = std::min(behind - least, terms_.patience * price * (2 + chance / 4));

    const std::size_t holder = leader_;
    const auto standing = [&](std::size_t rule) {
      const Favour& favour = favours_[rule];
      const double as_leader = terms_.margin + favour.benefit_while_leading * chance;
      return behind_[rule] -
             price * (favour.benefit_of_the_doubt * chance + (rule == holder ? as_leader : 0));
    };
    for (std::size_t rule = 0; rule < behind_.size(); ++rule) {
      if (standing(rule) < standing(leader_)) leader_ = rule;
    }
    return leader_;
  }

 private:
  std::vector<Favour> favours_;
  Terms terms_;
  std::vector<double> behind_;
  double price_ = 0;
  std::size_t leader_ = 0;
};

}  // namespace batchsim::policies
