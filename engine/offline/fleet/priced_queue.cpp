#include "offline/fleet/priced_queue.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "model/limits.hpp"
#include "model/rate_card.hpp"

namespace batchsim::fleet {
namespace {

Cost scaled(Cost cost, Count finer, double worth) {
  return finer * (worth == 1 ? cost : Cost(static_cast<Wide>(to_double(cost) * worth)));
}

}  // namespace

PricedQueue::PricedQueue(const Queue& queue, const LaneTerms& terms, Time start)
    : terms_(terms),
      rules_(queue.rules),
      card_(queue.card),
      fines_(queue.fines),
      promises_(rules_.promises()) {
  const bool singly =
      (rules_.capacity > 0 || terms.service.time_per_load > Time{}) && !rules_.loads;
  OpeningHours hours(rules_);
  std::vector<LateOrders::Due> dues;
  std::vector<Load> loads;
  for (std::size_t i = 0; i < queue.size(); ++i) {
    Lot lot = queue.lot(i, hours);
    const Count parcels = singly ? std::exchange(lot.count, 1) : 1;
    if (std::ssize(ready_) + parcels > limits::table_lines && singly)
      refuse(
          "with a fleet or fines, a lane whose batches have a limit or take longer as they grow "
          "may have {} orders at most",
          grouped(limits::table_lines));
    const Count weight = terms.finer * (queue.plain() ? lot.count : lot.weight(rules_.weight_unit));
    for (Count parcel = 0; parcel < parcels; ++parcel) {
      ready_.push_back(hours.next(std::max(lot.release, start)));
      orders_.push_back(orders_.back() + lot.count);
      weights_.push_back(weights_.back() + weight);
      moments_.push_back(moments_.back() + weight * (lot.release - lot.head_start));
      if (promises_)
        dues.push_back(
            {fines_ != nullptr ? lot.due : std::max(lot.latest, ready_.back()), lot.count});
      if (rules_.capacity > 0) loads.push_back(singly ? 1 : lot.load);
    }
    if (card_ != nullptr || (!singly && rules_.capacity > 0 && lot.load > rules_.capacity))
      lots_ = queue.lots;
    if (card_ != nullptr || (rules_.loads && terms.service.any()))
      loads_.push_back((loads_.empty() ? 0 : loads_.back()) + lot.load);
  }
  if (promises_) late_ = LateOrders(std::move(dues));
  find_longest_batches(loads);
}

void PricedQueue::find_longest_batches(std::span<const Load> loads) {
  Load aboard = 0;
  for (std::size_t first = 0, end = 0; first < loads.size(); aboard -= loads[first++]) {
    while (end == first || (end < loads.size() && aboard + loads[end] <= rules_.capacity))
      aboard += loads[end++];
    longest_.push_back(static_cast<std::uint32_t>(end));
  }
}

/// Searches in doubling steps, since the answer is usually near `from`.
std::size_t PricedQueue::ready_by(Time time, std::size_t from) const {
  std::size_t stride = 1;
  while (from + stride <= size() && ready_[from + stride - 1] <= time)
    from += std::exchange(stride, 2 * stride);
  const std::span<const Time> near =
      std::span(ready_).subspan(from, std::min(stride - 1, size() - from));
  return from + static_cast<std::size_t>(std::ranges::upper_bound(near, time) - near.begin());
}

Cost PricedQueue::fines(std::size_t first, std::size_t end, Time time) const {
  const auto [orders, lateness] = late(first, end, time);
  if (orders == 0) return {};
  return fines_ == nullptr ? forbidden
                           : scaled(fines_->of(orders, lateness), terms_.finer * rules_.weight_unit,
                                    terms_.worth);
}

Count PricedQueue::vehicles(std::size_t first) const {
  return lots_.empty() || rules_.capacity == 0
             ? 1
             : std::max<Count>(1, vehicles_for(lots_[first].load, rules_.capacity));
}

Cost PricedQueue::price_of_lots(std::size_t first, std::size_t end) const {
  if (card_ == nullptr) return vehicles(first) * terms_.flat;
  const Load load = this->load(first, end);
  const bool whole = end == first + 1 || card_->is_best_whole(load);
  return scaled(
      whole ? card_->charge(load).tally.fares : card_->fare(lots_.first(end).subspan(first)),
      terms_.finer, terms_.worth);
}

Delivery PricedQueue::delivery(std::size_t first, std::size_t end, Time time) const {
  return {time, orders(first, end), (weight(first, end) * time - moment(first, end)) / terms_.finer,
          vehicles(first)};
}

}  // namespace batchsim::fleet
