#include "offline/server/prefix_search.hpp"

#include <boost/container/small_vector.hpp>
#include <boost/iterator/counting_iterator.hpp>
#include <deque>

#include "base/parallel.hpp"
#include "model/ledger.hpp"
#include "model/limits.hpp"

namespace batchsim::server {
namespace {

constexpr Time long_ago = Time{} - never;

/// When the one server is free.
struct OneServer {
  Time free = long_ago;

  Time first_free(std::size_t /*servers*/) const { return free; }
  /// After one more batch. Nothing else can start before `next_ready`.
  static OneServer after(std::size_t /*servers*/, Time done, Time next_ready) {
    return {std::max(done, next_ready)};
  }
  bool is_no_later_than(const OneServer& other) const { return free <= other.free; }
  void take_the_earlier(const OneServer& other) { free = std::min(free, other.free); }
};

/// When those of several servers that are busy will be free, the latest first.
struct SeveralServers {  // NOLINT(bugprone-exception-escape): moving a small_vector cannot throw.
  boost::container::small_vector<Time, 4> busy;

  Time first_free(std::size_t servers) const {
    return busy.size() < servers ? long_ago : busy.back();
  }
  SeveralServers after(std::size_t servers, Time done, Time next_ready) const {
    SeveralServers next = *this;
    if (busy.size() == servers) next.busy.pop_back();
    next.busy.insert(std::ranges::upper_bound(next.busy, done, std::greater<>()), done);
    while (!next.busy.empty() && next.busy.back() <= next_ready) next.busy.pop_back();
    return next;
  }
  bool is_no_later_than(const SeveralServers& other) const {
    return busy.size() <= other.busy.size() &&
           std::equal(busy.begin(), busy.end(), other.busy.begin(), std::less_equal<>());
  }
  void take_the_earlier(const SeveralServers& other) {
    busy.resize(std::min(busy.size(), other.busy.size()));
    for (std::size_t i = 0; i < busy.size(); ++i) busy[i] = std::min(busy[i], other.busy[i]);
  }
};

/// Keeps, for each prefix of the queue, the ways of serving it that no other beats both in cost and
/// in when the servers are free. Where those are too many, neighbours are merged into one way that
/// has the best of each. What the search then finds is a lower bound.
template <class Servers>
class PrefixSearch {
  static constexpr bool alone = std::is_same_v<Servers, OneServer>;

 public:
  PrefixSearch(const fleet::PricedQueue& queue, std::size_t servers, Count steps)
      : queue_(queue),
        servers_(servers),
        steps_(steps),
        hours_(queue.rules()),
        is_simple_(alone && queue.rules().calendar == nullptr) {}

  std::optional<Searched> run() {
    ahead_.push_back({Way{}});
    for (std::size_t first = 0; first < queue_.size(); ++first) {
      check_stop(first);
      Ways ways = std::move(ahead_.front());
      ahead_.pop_front();
      if constexpr (alone) drop_those_that_only_seem_cheap(first, ways);
      merge_down_to(width_, ways);
      const Count before = steps_;
      for (const Way& way : ways) extend(first, way);
      if (steps_ < 0) return std::nullopt;
      set_width(first, before - steps_, ways.size());
      ways.clear();
      spare_.push_back(std::move(ways));
    }
    const Way& best = ahead_.front().front();
    Cuts cuts{static_cast<std::uint32_t>(queue_.size())};
    for (Cut cut = cuts_[best.last_cut]; cut.place > 0; cut = cuts_[cut.earlier])
      cuts.push_back(cut.place);
    std::ranges::reverse(cuts);
    return Searched{best.cost, std::move(cuts), !has_merged_};
  }

 private:
  static constexpr std::size_t widest = alone ? 2000 : 200;

  struct Cut {
    std::uint32_t place;
    std::uint32_t earlier;  // The cut before it, in `cuts_`.
  };
  struct Way {  // NOLINT(bugprone-exception-escape)
    Cost cost;
    Servers servers;
    std::uint32_t last_cut = 0;  // Where its last batch starts, in `cuts_`.
  };
  using Ways = std::vector<Way>;  // The cheapest first.

  /// Tries each batch that can come next.
  void extend(std::size_t first, const Way& way) {
    const auto cut = static_cast<std::uint32_t>(cuts_.size());
    cuts_.push_back({static_cast<std::uint32_t>(first), way.last_cut});
    const Time free = way.servers.first_free(servers_);
    const Time earliest = free == long_ago ? free : hours_.next(free);
    const auto start_of = [&](std::size_t end) { return std::max(earliest, queue_.ready(end)); };
    const std::size_t longest = queue_.longest_from(first);
    std::size_t fits = first;  // A batch up to here could be done before this one starts.
    for (std::size_t end = first + 1; end <= longest && --steps_ >= 0; ++end) {
      const Time start = start_of(end);
      if (queue_.away(first, end) > limits::latest_departure - start) refuse_endless_work();
      while (fits + 1 < end && 2 * fits < first + end &&
             start_of(fits + 1) + queue_.away(first, fits + 1) <= start)
        ++fits;
      if (fits > first &&
          queue_.weight(first, fits) * (start - start_of(fits)) > queue_.terms().flat)
        return;
      if (end < longest && queue_.ready(end + 1) <= start && should_take_the_next(first, end))
        continue;
      const Time next_ready = end < queue_.size() ? queue_.ready(end + 1) : never;
      offer(end - first - 1,
            {way.cost + queue_.cost_of_batch(first, end, start),
             way.servers.after(servers_, start + queue_.away(first, end), next_ready), cut});
    }
  }

  /// Whether a batch cannot lose by taking along the next parcel, which is ready. That delays the
  /// batch by the parcel's own time, and saves the parcel a whole round trip.
  bool should_take_the_next(std::size_t first, std::size_t end) const {
    const fleet::LaneTerms& terms = queue_.terms();
    if (terms.service.time_per_load == Time{}) return true;
    return is_simple_ && terms.service.waits_end_on_return && queue_.is_linear() &&
           queue_.weight(first, end) * (queue_.away(end, end + 1) - terms.round_trip) <=
               queue_.weight(end, end + 1) * terms.round_trip;
  }

  void offer(std::size_t ahead, Way way) {
    while (ahead_.size() <= ahead) {
      ahead_.push_back(spare_.empty() ? Ways() : std::move(spare_.back()));
      if (!spare_.empty()) spare_.pop_back();
    }
    Ways& ways = ahead_[ahead];
    const auto place = std::ranges::upper_bound(ways, way.cost, {}, &Way::cost);
    const auto beats_it = [&](const Way& other) {
      return other.servers.is_no_later_than(way.servers);
    };
    // With one server, the cheaper a way is, the later it is free.
    if (std::any_of(alone && place != ways.begin() ? place - 1 : ways.begin(), place, beats_it))
      return;
    if (!alone) steps_ -= std::ssize(ways) / 4;
    const auto from = std::ranges::lower_bound(ways.begin(), place, way.cost, {}, &Way::cost);
    const auto index = from - ways.begin();
    ways.erase(std::remove_if(
                   from, ways.end(),
                   [&](const Way& other) { return way.servers.is_no_later_than(other.servers); }),
               ways.end());
    ways.insert(ways.begin() + index, std::move(way));
    if (ways.size() > 2 * width_ + 8) merge_down_to(width_, ways);
  }

  /// A server that is free later delays by as much every batch for which it would not have waited.
  void drop_those_that_only_seem_cheap(std::size_t first, Ways& ways) const {
    if (!is_simple_ || ways.size() < 2) return;
    const std::size_t ready = queue_.ready_by(ways.back().servers.free, first);
    const std::size_t sure = *std::partition_point(
        boost::make_counting_iterator(first), boost::make_counting_iterator(ready),
        [&](std::size_t place) { return queue_.longest_from(place) <= ready; });
    const Count weight = queue_.weight(first, sure);
    const auto with_delay = [&](const Way& way) { return way.cost + weight * way.servers.free; };
    auto kept = ways.end() - 1;
    for (auto way = kept; way-- != ways.begin();) {
      if (with_delay(*way) < with_delay(*kept)) *--kept = *way;
    }
    ways.erase(ways.begin(), kept);
  }

  void merge_down_to(std::size_t width, Ways& ways) {
    const std::size_t size = ways.size();
    if (size <= width) return;
    has_merged_ = true;
    for (std::size_t group = 0; group < width; ++group) {
      Way merged = ways[group * size / width];
      for (std::size_t i = group * size / width + 1; i < (group + 1) * size / width; ++i)
        merged.servers.take_the_earlier(ways[i].servers);
      ways[group] = std::move(merged);
    }
    ways.resize(width);
  }

  /// A busy spell may take many times its share of the steps, but never most of what is left.
  void set_width(std::size_t first, Count spent, std::size_t ways) {
    spent_ += static_cast<double>(spent);
    extended_ += static_cast<double>(ways);
    const double share = static_cast<double>(steps_) / static_cast<double>(queue_.size() - first) /
                         (spent_ / extended_);
    width_ = static_cast<std::size_t>(
        std::clamp(share > 8 ? 4 * share : share / 2, 1.0, static_cast<double>(widest)));
  }

  const fleet::PricedQueue& queue_;
  std::size_t servers_;
  Count steps_;  // Those that are left.
  OpeningHours hours_;
  bool is_simple_;  // One server, and no calendar.
  bool has_merged_ = false;
  std::size_t width_ = widest;
  double spent_ = 0;
  double extended_ = 0;
  std::deque<Ways> ahead_;  // For the prefixes that have yet to be extended.
  std::vector<Ways> spare_;
  std::deque<Cut> cuts_;
};

}  // namespace

std::optional<Searched> search_prefixes(const fleet::PricedQueue& queue, std::size_t servers,
                                        Count steps) {
  return servers == 1 ? PrefixSearch<OneServer>(queue, servers, steps).run()
                      : PrefixSearch<SeveralServers>(queue, servers, steps).run();
}

}  // namespace batchsim::server
