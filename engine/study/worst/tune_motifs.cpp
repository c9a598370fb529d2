#include <algorithm>
#include <cmath>
#include <map>

#include "study/worst/strategies.hpp"

namespace batchsim::worst {
namespace {

constexpr double share_to_draw = 0.15;

/// A length, a kind of start, and a way in which the policy and the optimum answer each round.
using MotifKind = std::array<long long, 5>;

MotifKind kind_of(const Motif& motif, const Judge& judge, const Dice& dice) {
  const auto in_two_rounds = [&](Count deliveries) {
    return std::llround(static_cast<double>(2 * deliveries * std::ssize(motif.steps)) /
                        static_cast<double>(motif.size));
  };
  const bool heavy =
      std::ranges::any_of(motif.steps, [](Motif::Step step) { return step.count >= 1.5; });
  const double pace = motif.tame.gap / dice.break_even();
  return {std::ssize(motif.steps), in_two_rounds(judge.deliveries()),
          in_two_rounds(judge.optimal_deliveries()), heavy ? 1 : 0,
          (pace > 1 ? 1 : 0) + (pace > 8 ? 1 : 0) + (motif.tame.count > 30 ? 3 : 0)};
}

/// The best motif of each kind, so that a kind that is poor at first can be tuned until it wins.
class Niches {
 public:
  void offer(const MotifKind& kind, Motif motif, double ratio) {
    const auto [place, added] = places_.try_emplace(kind, niches_.size());
    if (added) niches_.emplace_back();
    Niche& niche = niches_[place->second];
    if (ratio < niche.ratio) return;
    if (ratio > niche.ratio * clear_gain) niche.tries /= 2;
    niche.motif = std::move(motif);
    niche.ratio = ratio;
    niche.assess();
  }

  /// The most promising of so many that are picked at random.
  const Motif& pick(Dice& dice, std::size_t rivals) {
    Niche* best = &niches_[dice.below(niches_.size())];
    for (; rivals > 1; --rivals) {
      Niche& other = niches_[dice.below(niches_.size())];
      if (other.promise > best->promise) best = &other;
    }
    ++best->tries;
    best->assess();
    return best->motif;
  }

 private:
  static constexpr double clear_gain = 1.005;

  struct Niche {
    Motif motif;
    double ratio = 0;
    double tries = 0;
    double promise = 0;

    /// A kind that has had few tries since it last gained gets the benefit of the doubt.
    void assess() { promise = ratio * (1 + 1 / std::sqrt(1 + tries)); }
  };

  std::map<MotifKind, std::size_t> places_;
  std::vector<Niche> niches_;
};

}  // namespace

void tune_motifs(Judge& judge, Dice& dice, Family family, Count until) {
  const Count start = judge.evaluations();
  Niches niches;
  while (judge.evaluations() < until) {
    const double done =
        static_cast<double>(judge.evaluations() - start) / static_cast<double>(until - start);
    Motif motif;
    if (done < share_to_draw) {
      motif = draw_motif(family, dice);
    } else {
      motif = vary(niches.pick(dice, static_cast<std::size_t>(20 + 50 * done * done)), dice);
      while (dice.one_in(3)) motif = vary(std::move(motif), dice);
    }
    if (!belongs(motif, family)) continue;
    const double ratio = judge.ratio(unroll(motif, dice));
    const MotifKind kind = kind_of(motif, judge, dice);
    niches.offer(kind, std::move(motif), ratio);
  }
}

}  // namespace batchsim::worst
