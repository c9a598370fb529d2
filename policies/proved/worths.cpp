#include "proved/worths.hpp"

namespace batchsim::policies {

Worth Worths::of(const Prefix& prefix, ExactTime horizon, const ProofConstants& constants,
                 const View& view, Cursors& at) const {
  const Group& settled = deadlines_.last_expired(horizon, at.horizon);
  if (settled.end.points > prefix.points) {
    const auto groups = deadlines_.around(prefix.points, at.own);
    const Group& next = groups[1];
    const Count head = next.end.orders - prefix.orders;
    const double each = next.each_at(next.tight);
    const double last = head < next.orders ? each : groups[0].each_at(next.tight);
    return {next.optimum - next.end.delay_after(prefix, next.tight),
            constants.weight * last - constants.excess * static_cast<double>(head) * each -
                to_double(delivery_cost_)};
  }
  const Cost bound = settled.bound(prefix, horizon.whole);
  const auto open = static_cast<double>(prefix.orders - settled.end.orders);
  const double part_tick = horizon.rest();
  if (deadlines_.points() == prefix.points || view.known[prefix.points].time > horizon.whole)
    return {bound, constants.ratio * open * part_tick, constants.ratio * open};
  const Time next = view.known[prefix.points].time;
  const Cost residual = bound - deadlines_.last_expired(next, at.next_release).bound(prefix, next);
  const double last =
      open > 0 ? to_double(horizon.whole - next) + part_tick : settled.each_at(next);
  return {bound,
          constants.weight * last - to_double(residual) + constants.excess * open * part_tick,
          open > 0 ? constants.excess * open + constants.weight : 0};
}

}  // namespace batchsim::policies
