// The rule of `reserve` and of `relay`. Their proofs in docs/theory name what is here.
#pragma once

#include "batchsim/plugin.hpp"
#include "proved/ratio.hpp"
#include "proved/worths.hpp"

namespace batchsim::policies {

enum class Proof { reserve, relay };

/// That of `relay` is the one of `reserve` below T = D/2.
Ratio ratio_of(Proof proof, Time break_even, Time window);

/// A candidate that lies between two ticks is weighed exactly, at the tick before it. No order
/// comes between two ticks, so all that the candidate needs is known by then.
class DeadlineRule final : public Policy {
 public:
  /// The rule needs only a part of a long window. A guard reads it all, which only raises margins.
  DeadlineRule(const Setup& setup, Proof proof, bool reads_all = false)
      : break_even_(setup.break_even),
        proof_(proof),
        reads_all_(reads_all),
        resumes_(setup.resumes),
        worths_(setup.delivery_cost()) {}

  Decision decide(const View& view) override;
  Patience patience(const View& view) const override {
    if (view.delivered != left_.points || view.now >= first_candidate_) return {};
    return {1, view.now, 1 * never, first_candidate_};
  }

  /// For a guard: by how much the worth of the released orders exceeds `cost`, and how fast that
  /// worth grows for now. Both are in ticks.
  struct Room {
    double size = 0;
    double growth = 0;
  };
  Room room(const View& view, Cost cost);
  /// B at the present time.
  Cost bound(const View& view);

  /// In ticks. A margin adds up a few doubles of the size of D, whose error is far below this.
  /// `room` subtracts a lane's totals, so its error grows with the lane. It stays under the tick
  /// for each order that a guarantee allows for.
  static constexpr double tolerance = 1.0 / 1024;

 private:
  Decision by_the_margin(const View& view);
  void look(const View& view);
  bool pays_for(Cost cost, const Worth& worth) const;
  std::optional<Decision> weigh(const View& view, ExactTime edge);
  ExactTime horizon_for(const View& view, ExactTime edge) const {
    return reads_all_ ? ExactTime{view.now + view.lead + Time(1)} : edge;
  }
  Time with_alarm_for_points(Time alarm, const View& view) const;

  Time break_even_;
  Proof proof_;
  bool reads_all_;
  bool resumes_;
  bool started_ = false;  // `first_candidate_` has come for this batch.
  Time lead_;             // That `constants_` are for.
  ProofConstants constants_;
  Worths worths_;
  Prefix left_;
  Prefix released_;
  Time first_candidate_ = Time{} - never;  // Once it is final.
  Worth worth_of_left_;                    // Known once the batch has `started_`.
  std::size_t weighed_ = 0;  // The points that had been released when a margin was last worked out.
  // The rest of a plan of two deliveries. It holds while just those points have left.
  std::size_t after_points_ = 0;
  Time second_ = never;
  Worths::Cursors at_left_;
  Worths::Cursors at_released_;
  Deadlines::Cursor at_now_ = 0;
  Deadlines::Cursor at_reach_ = 0;
};

}  // namespace batchsim::policies
