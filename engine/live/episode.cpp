#include "live/episode.hpp"

#include "simulation/lane_loop.hpp"

namespace batchsim::live {

Episode::Episode(const Study& study, std::shared_ptr<const Instance> instance, std::size_t lane,
                 std::optional<Time> step)
    : instance_(std::move(instance)),
      lane_(instance_->lanes[lane]),
      step_(step),
      last_question_(
          lane_.points().back().time +
          std::max(lane_.real_break_even(study.scale.break_even()), step.value_or(Time{}))),
      depot_(setup_for(lane_,
                       {lane_.break_even(study.scale.break_even()),
                        study.lookaheads[0] + study.rules->ready_after(), study.window},
                       lane_.prices(study.scale.break_even()).delivery)) {
  depot_.close();
  go_on();
}

Time Episode::next_step(Time from) const {
  if (!step_) return never;
  const Wide ticks = step_->ticks();
  const Wide late = ((clock().origin - clock().zero + from.ticks()) % ticks + ticks) % ticks;
  const Time next = from + Time(static_cast<std::int64_t>((ticks - late) % ticks));
  return next <= last_question_ ? next : never;
}

void Episode::go_on() {
  while (depot_.next_time() != never) {
    if (!depot_.step()) continue;
    const Time now = depot_.question().now;
    if (depot_.bay().wake == Wake::end) {
      depot_.answer(Decision::deliver(""));
    } else if (step_ && next_step(now) != now) {
      depot_.answer(Decision::wait_until(next_step(now), ""));
    } else {
      return;
    }
  }
  over_ = true;
}

void Episode::act(bool deliver) {
  depot_.answer(deliver ? Decision::deliver("")
                        : Decision::wait_until(next_step(view().now + Time(1)), ""));
  go_on();
}

Tally Episode::tally() const {
  Tally all = depot_.ledger().tally();
  return all += {view().pending_delay, 0, {}, {}, lane_.rules().weight_unit};
}

}  // namespace batchsim::live
