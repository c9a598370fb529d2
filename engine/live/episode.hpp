// One lane, for an agent that is outside the engine and answers each question when it likes.
#pragma once

#include "simulation/depot.hpp"
#include "study/study.hpp"

namespace batchsim::live {

class Episode {
 public:
  /// With a `step`, questions come only at its multiples, as the departures of `periodic` do.
  Episode(const Study& study, std::shared_ptr<const Instance> instance, std::size_t lane,
          std::optional<Time> step);

  bool over() const { return over_; }
  /// The question that is open; after the end, the last state.
  const View& view() const { return depot_.bay().view; }
  const Lane& lane() const { return lane_; }
  const Clock& clock() const { return instance_->clock; }
  /// Answers, and goes on to the next question.
  void act(bool deliver);

  /// With the delay that pending orders have run up.
  Tally tally() const;

 private:
  Time next_step(Time from) const;
  void go_on();

  std::shared_ptr<const Instance> instance_;
  const Lane& lane_;
  std::optional<Time> step_;
  Time last_question_;  // No step comes later, so that an agent that only waits still ends.
  Depot<Parts{.rules = true, .window = true}> depot_;
  bool over_ = false;
};

}  // namespace batchsim::live
