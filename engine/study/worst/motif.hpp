// Inputs that repeat a few steps, so that a few numbers describe them.
#pragma once

#include <vector>

#include "study/worst/dice.hpp"
#include "study/worst/judge.hpp"

namespace batchsim::worst {

struct Motif {
  struct Step {
    double gap = 0;
    double count = 1;
  };
  std::vector<Step> steps;
  std::size_t size = 1;   // The size of the whole input.
  double gap_growth = 1;  // From one round to the next.
  double count_growth = 1;
  bool harmonic = false;  // Each gap is divided by the orders before it.
  // A steady stream that comes first. It earns a guard its slack, and teaches a learner a rate.
  std::size_t tame_points = 0;
  Step tame;
};

/// Each explorer keeps to one family, so that a family which does well at once cannot crowd out the
/// others.
enum class Family {
  plain,    ///< A few light points.
  growing,  ///< Any counts, and gaps or counts that may change from round to round.
  phases,   ///< Points that close in, so as to keep a phase open.
  tamed     ///< A few points, after a steady stream.
};
inline constexpr std::size_t families = 4;

Motif draw_motif(Family family, Dice& dice);
/// The result may have left its family.
Motif vary(Motif motif, Dice& dice);
bool belongs(const Motif& motif, Family family);
Gaps unroll(const Motif& motif, const Dice& dice);

}  // namespace batchsim::worst
