#include "scenario/order_book.hpp"

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>
#include <utility>

#include "tables/encoding.hpp"
#include "model/error.hpp"
#include "model/limits.hpp"
#include "model/text.hpp"

namespace batchsim {
namespace {

[[noreturn, gnu::cold]] void refuse_span() {
  refuse("the orders span more than the limit of {} times D; check the time and the costs' unit",
         grouped(limits::span_in_break_evens));
}

}  // namespace

OrderBook::OrderBook(const Scale& scale, bool dates, Sequencing sequencing)
    : scale_(scale), dates_(dates), sequencing_(sequencing), pages_(1) {
  for (std::size_t place = 0; place < ticks_by_place_.size(); ++place) {
    const auto ticks = ticks_of({1, -static_cast<int>(place)});
    if (ticks && ticks->exact && ticks->value < never.ticks())
      ticks_by_place_[place] = static_cast<std::int64_t>(ticks->value);
  }
}

void OrderBook::reserve(Count points) {
  pages_[0].releases.reserve(static_cast<std::size_t>(points));
}

void OrderBook::add(const OrderLine& line) {
  if (line.count == 0) return;
  const Time time = offset_of(line.time);
  const std::size_t index = line.lane ? page_of(*line.lane) : 0;
  const Job job{time, line.processing.value_or(Time{})};
  const bool merged = line.order && merge_line(index, *line.order, job);
  Page& page = pages_[index];
  if (line.processing) {
    count_jobs(line.count, job.processing);
    if (!merged) page.jobs.insert(page.jobs.end(), static_cast<std::size_t>(line.count), job);
  } else if (!merged) {
    page.releases.push_back({time, line.count});
  }
}

bool OrderBook::add_plain(ShortDecimal time, Count count) {
  const std::int64_t step = ticks_by_place_[static_cast<std::size_t>(-time.exponent)];
  if (!base_ || step == 0 || count < 1 || count > limits::orders_at_a_point) return false;
  const Wide offset = Wide{time.digits} * step - *base_;
  if (!within_span(offset)) return false;
  pages_[0].releases.emplace_back() = {place(offset), count};
  return true;
}

std::optional<Rounded> OrderBook::ticks_of(Decimal time) const {
  return scale_.ticks(time, dates_ ? std::optional(Unit::s) : std::nullopt);
}

Time OrderBook::offset_of(Decimal time) {
  const auto ticks = ticks_of(time);
  if (!ticks) refuse_span();
  rounded_ += ticks->exact ? 0 : 1;
  if (!base_) base_ = ticks->value;
  const Wide offset = ticks->value - *base_;
  if (!within_span(offset)) refuse_span();
  return place(offset);
}

bool OrderBook::within_span(Wide offset) const {
  const Wide longest = scale_.longest().ticks();
  return offset - earliest_.ticks() <= longest && latest_.ticks() - offset <= longest;
}

Time OrderBook::place(Wide offset) {
  const Time placed(static_cast<std::int64_t>(offset));
  earliest_ = std::min(earliest_, placed);
  latest_ = std::max(latest_, placed);
  return placed;
}

std::size_t OrderBook::page_of(std::string_view lane) {
  std::string name = to_utf8(lane);
  recoded_ += name.size() != lane.size() ? 1 : 0;
  boost::replace_all(name, "\u00A0", " ");  // A no-break space makes no other destination.
  const auto [found, added] = lanes_.try_emplace(std::move(name), lanes_.size());
  if (added) {
    if (std::ssize(lanes_) > limits::lanes) {
      refuse("the orders are over the limit of {} lanes", grouped(limits::lanes));
    }
    pages_.resize(lanes_.size());
    pages_.back().name = found->first;
  }
  return found->second;
}

/// An order is released with its earliest line, and takes the processing of all its lines.
bool OrderBook::merge_line(std::size_t page, std::string_view order, const Job& job) {
  auto& [name, releases, jobs] = pages_[page];
  const auto [found, added] =
      orders_.try_emplace({page, std::string(order)}, releases.size() + jobs.size());
  if (added) return false;
  Time& release = jobs.empty() ? releases[found->second].time : jobs[found->second].release;
  release = std::min(release, job.release);
  if (!jobs.empty()) jobs[found->second].processing += job.processing;
  return true;
}

void OrderBook::count_jobs(Count jobs, Time processing) {
  jobs_ += jobs;
  work_ += jobs * processing;
  if (jobs_ > limits::two_stage_orders) {
    refuse("the orders are over the limit of {} for two stages", grouped(limits::two_stage_orders));
  }
  if (work_ > 1 * scale_.longest()) {
    refuse("the total processing is over the limit of {} times D",
           grouped(limits::span_in_break_evens));
  }
}

Instance OrderBook::finish() && {
  if (!base_) refuse("there are no orders");
  Instance instance{.lanes = {},
                    .clock = {*base_ + earliest_.ticks(), 0, dates_},
                    .named_lanes = !lanes_.empty()};
  if (dates_) {
    const Wide day = std::max<Wide>(1, scale_.ticks({1}, Unit::d).value_or(Rounded{}).value);
    instance.clock.zero = floor_divide(instance.clock.origin, day) * day;
  }
  std::ranges::sort(pages_, {}, &Page::name);
  instance.lanes.reserve(pages_.size());
  for (auto& [name, releases, jobs] : pages_) {
    for (Release& release : releases) release.time -= earliest_;
    for (Job& job : jobs) job.release -= earliest_;
    instance.lanes.push_back(jobs.empty() ? Lane(std::move(releases), std::move(name))
                                          : Lane(std::move(jobs), sequencing_, std::move(name)));
  }
  return instance;
}

}  // namespace batchsim
