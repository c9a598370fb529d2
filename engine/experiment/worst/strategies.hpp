// Ways to find bad inputs. Each one tells the judge what it tries, and stops once the judge has
// made `until` evaluations.
#pragma once

#include "experiment/worst/dice.hpp"
#include "experiment/worst/judge.hpp"

namespace batchsim::worst {

/// Lets the policy commit to a delivery, and then releases the next point just past its window.
/// This is the adversary behind the lower bound 2D/(D+T).
void play_adversary(Judge& judge, Dice& dice, Time lookahead, Count until);

/// Draws short motifs, repeats them with gaps and counts that may shrink or grow, perhaps after a
/// tame stream, and tunes the best of each kind. That covers the inputs known to be bad:
/// alternating gaps, harmonic gaps, growing counts.
void tune_motifs(Judge& judge, Dice& dice, Count until);

/// Changes times and counts one at a time, or repeats a stretch, from the worst input so far.
void search_locally(Judge& judge, Dice& dice, Count until);

/// The judge's worst input, with fewer points, smaller counts and rounder times, as far as that
/// costs under a ten-thousandth of its ratio.
Gaps shrink(Judge& judge, Count until);

}  // namespace batchsim::worst
