#include "wrappers/cutoff_account.hpp"

#include "offline/ruled_optimum.hpp"

namespace batchsim::policies {

/// A schedule either ends a delivery with the stretch's last order, or holds that order until the
/// next one can leave. Then a delivery in its place would cost D and save that wait.
void CutoffAccount::audit(const View& view) {
  constexpr std::size_t long_enough = 32;  // To make up for the D that may be lost at its end.
  const bool plain = view.open_lots.empty();
  const Queue stretch{
      plain ? view.known.first(view.delivered).subspan(settled_) : std::span<const Release>(),
      view.departed_lots.subspan(plain ? 0 : settled_), rules_};
  if (stretch.size() == 0) return;
  const std::size_t last = stretch.size() - 1;
  const Time left = hours_.next(stretch.release(last));
  const Time next = hours_.next(view.pending().front().time);
  const Cost held = stretch.latest(last, hours_) < next ? delivery_cost_ : 1 * (next - left);
  const Tally best = ruled_optimum(stretch, {delivery_cost_});
  bound_ = settled_bound_ + (best.deliveries - 1) * delivery_cost_ + best.delay +
           std::min(delivery_cost_, held);
  if (held < delivery_cost_ && stretch.size() < long_enough) return;
  settled_ += stretch.size();
  settled_bound_ = bound_;
}

}  // namespace batchsim::policies
