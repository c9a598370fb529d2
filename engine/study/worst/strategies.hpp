// Ways to find bad inputs. Each one tells the judge what it tries, and stops once the judge has
// made `until` evaluations.
#pragma once

#include "bounds/strategy.hpp"
#include "study/worst/motif.hpp"

namespace batchsim::worst {

/// Lets the policy commit to a delivery, and then releases the next point just past its window.
/// This is the adversary behind the lower bounds 2 - 3T/2D and 2D/(D+T).
void play_adversary(Judge& judge, Dice& dice, Count until);

/// Where only the next release is visible: a stream of light decoys fills that sight, and a heavy
/// point comes just after each delivery. It forces nearly 2, with far more than `most_points`.
Gaps play_decoys(Judge& judge, Time break_even);

/// On a route: a heavy lane calls for trip after trip, and light ones tempt the policy to stop for
/// them each time.
void play_heavy_and_light(Judge& judge, const Dice& dice, Count light_lanes);

/// Plays a strategy of the game on a grid, with steps of that length. It takes two runs a point.
void play_strategy(Judge& judge, const game::Strategy& strategy, Time step);

/// Adds order after order to a phase, each just before the policy would settle what to do with the
/// others. At each size it tries that phase over and over, each time just too late for the last.
void grow_phase(Judge& judge, const Dice& dice, Count first_orders, Count until);

/// Tries a few points at a time: at and just beside the edges of spells and promises, and with
/// counts around the capacity. Time 0 of `rules` is the start of the calendar.
void try_rule_edges(Judge& judge, Dice& dice, const DispatchRules& rules, Count until);

/// Draws motifs of a family, and tunes the best of each kind.
void tune_motifs(Judge& judge, Dice& dice, Family family, Count until);

/// From the worst input so far, changes times and counts, or repeats a stretch of that input or of
/// one of the `others`.
void search_locally(Judge& judge, Dice& dice, std::span<const Gaps> others, Count until);

/// Tries so many inputs of just that many points.
void try_small_inputs(Judge& judge, Dice& dice, std::size_t points, Count trials);

/// The judge's worst input, with fewer points, smaller counts and rounder times, as far as that
/// costs under a ten-thousandth of its ratio.
Gaps shrink(Judge& judge, Count until);

}  // namespace batchsim::worst
