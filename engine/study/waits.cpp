#include "study/waits.hpp"

#include <algorithm>
#include <boost/histogram/axis/regular.hpp>
#include <utility>

namespace batchsim {

void WaitHistogram::add(Time wait, Count orders) {
  namespace axis = boost::histogram::axis;
  // From one tick to 2^63, in steps of 0.9%.
  static const axis::regular<double, axis::transform::log> bins(4875, 1, 0x1p63);
  orders_ += orders;
  if (wait == Time{}) return;
  Bin& found = bin(static_cast<std::size_t>(bins.index(to_double(wait))));
  found = {found.orders + orders, std::max(found.longest, wait)};
}

WaitHistogram::Bin& WaitHistogram::bin(std::size_t index) {
  if (bins_.empty()) first_ = index;
  if (index < first_) bins_.insert(bins_.begin(), std::exchange(first_, index) - index, Bin{});
  if (index - first_ >= bins_.size()) bins_.resize(index - first_ + 1);
  return bins_[index - first_];
}

WaitHistogram& WaitHistogram::operator+=(const WaitHistogram& other) {
  orders_ += other.orders_;
  for (std::size_t i = 0; i < other.bins_.size(); ++i) {
    Bin& found = bin(other.first_ + i);
    found = {found.orders + other.bins_[i].orders, std::max(found.longest, other.bins_[i].longest)};
  }
  return *this;
}

Time WaitHistogram::percentile(Decimal percent) const {
  const Wide millionths =
      to_whole({percent.digits, percent.exponent + 6}).value_or(Rounded{}).value;
  Wide may_exceed = orders_ * (100'000'000 - millionths) / 100'000'000;
  for (std::size_t i = bins_.size(); i-- > 0;) {
    if ((may_exceed -= bins_[i].orders) < 0) return bins_[i].longest;
  }
  return Time{};
}

WaitRecorder::WaitRecorder(const Lane& lane, WaitHistogram& waits) : waits_(waits) {
  if (!lane.two_stage()) return;
  for (const Spell& spell : run_machine(lane.jobs(), lane.sequencing())) {
    if (spell.completes) releases_.push_back(lane.jobs()[spell.job].release);
  }
}

void WaitRecorder::departed(Wake /*wake*/, const Departure& departure) {
  const Time now = departure.delivery.time;
  if (releases_.empty()) {
    return departure.for_each_wait([&](Time, Count count, Time wait) { waits_.add(wait, count); });
  }
  for (Count i = 0; i < departure.delivery.orders; ++i) waits_.add(now - releases_[gone_++], 1);
}

}  // namespace batchsim
