// docs/theory/proof-lottery.md has the proof, and names what is here.
#include <cmath>
#include <utility>

#include "base/seed.hpp"
#include "bounds/known_bounds.hpp"
#include "proved/deadlines.hpp"
#include "proved/ratio.hpp"
#include "types.hpp"
#include "wrappers/restarting.hpp"

namespace batchsim::policies {
namespace {

double share_of(const Setup& setup) {
  return std::min(1.0, to_double(setup.lookahead) / to_double(setup.break_even));
}

/// By the inverse of the distribution function (k(z) - 1)/(K - 1).
Time draw(const Setup& setup) {
  if (const auto z = setup.get<Time>("z")) {
    if (*z <= Time{} || *z > setup.break_even)
      throw std::invalid_argument("z must be above 0, and at most D");
    return *z;
  }
  const double share = share_of(setup);
  const double half = 1 - share / 2;
  const double k = 1 + unit_interval(setup.seed) / (lottery_ratio(share) - 1);
  const double z =
      k * half * half <= 1 ? 2 - 2 / std::sqrt(k) : share + half * std::log(k * half * half);
  return std::clamp(Time(std::llround(z * to_double(setup.break_even))), Time(1), setup.break_even);
}

class Lottery final : public Policy {
 public:
  explicit Lottery(const Setup& setup) : z_(draw(setup)), deadlines_(1 * z_) {}

  Decision decide(const View& view) override {
    if (std::exchange(delivered_, view.delivered) != view.delivered) due_ = never;
    if (due_ == never) {
      const Time gamma = std::min(view.lead, z_) / 2;
      deadlines_.look(view, view.now + view.lead);
      const Group& head = deadlines_.around(view.delivered, at_head_)[1];
      const Time earliest = head.deadline().whole - gamma;
      if (earliest > view.now)
        return Decision::wait_until(earliest, "the oldest order's deadline is not near");
      due_ = last_release_to_wait_for(head, gamma, view);
    }
    return view.now >= due_
               ? Decision::deliver("the oldest order's deadline for the cost z is near")
               : Decision::wait_until(due_, "a release before that deadline is worth the wait");
  }

  Patience patience(const View& view) const override {
    if (view.delivered != delivered_ || due_ == never) return {};
    return {1, view.now, 1 * never, due_};
  }

 private:
  /// The last one before the head's deadline x that is tight, or has a deadline after x + gamma.
  Time last_release_to_wait_for(const Group& head, Time gamma, const View& view) const {
    Deadlines::Cursor cursor = at_head_;
    const auto is_before_x = [&](Time time) { return !head.expired_by(time); };
    Time last = head.tight;
    for (std::size_t points = head.end.points;
         points < deadlines_.points() && is_before_x(view.known[points].time);) {
      const Group& group = deadlines_.around(points, cursor)[1];
      const bool is_long = product_less(group.orders, head.residual.ticks(), head.orders,
                                        group.residual_at(head.tight + gamma).ticks());
      if (is_long)
        return std::ranges::partition_point(view.known.subspan(points), is_before_x,
                                            &Release::time)[-1]
            .time;
      if (is_before_x(group.tight)) last = group.tight;
      points = group.end.points;
    }
    return last;
  }

  Time z_;
  Deadlines deadlines_;
  Deadlines::Cursor at_head_ = 0;
  std::size_t delivered_ = 0;
  Time due_ = never;  // Once it is known for this batch.
};

double ratio_in_expectation(const Setup& setup) {
  return setup.get<Time>("z") ? 0 : lottery_ratio(share_of(setup));
}

}  // namespace

PolicyType lottery() {
  return {.name = "lottery",
          .rule = "the oldest order's deadline is near, as if a delivery cost a z drawn once a run",
          .make = make_restarting<make<Lottery>>,
          .parameters = {{.name = "z",
                          .kind = Parameter::Kind::duration,
                          .help = "fixes the draw, up to D; no ratio is proved then",
                          .replaces_chance = true}},
          .guarantee = "in expectation, from e/(e-1) at T = 0 to 4/3 at T = D; proved on paper",
          .ratio = ratio_in_expectation,
          .randomized = true,
          .memory = Memory::recent};
}

}  // namespace batchsim::policies
