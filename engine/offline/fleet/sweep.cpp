// Some best schedule leaves only when a batch's last order is ready, or when a vehicle comes back.
// So the sweep goes from one time at which orders are ready to the next, and in between tries the
// departures that such a schedule could have.
#include "offline/fleet/sweep.hpp"

#include <boost/container/small_vector.hpp>
#include <numeric>

#include "base/parallel.hpp"

namespace batchsim::fleet {
namespace {

constexpr std::uint32_t no_trip = UINT32_MAX;

struct Return {
  Time time;
  std::size_t instants = 0;  // The priced ones up to it.
};

/// The start of a schedule.
// NOLINTNEXTLINE(bugprone-exception-escape): moving a small vector allocates nothing.
struct Label {
  Cost paid;      // For the orders that have left.
  Cost so_far;    // With the waiting of the others, up to the stage's time.
  Cost estimate;  // A lower bound on what it comes to.
  Time last;      // No further trip is earlier.
  std::uint32_t trip = no_trip;
  boost::container::small_vector<std::uint32_t, 2> served;
  boost::container::small_vector<Return, 2> returns;  // In order.
};

/// A label with one more trip, before it is worth making.
struct Move {
  Cost estimate;
  Cost price;
  const Label* parent = nullptr;
  Trip trip;
  std::size_t instants = 0;
};

class Sweeper {
 public:
  Sweeper(const Relaxation& guide, const SweepLimits& limits)
      : guide_(guide), problem_(guide.problem()), limits_(limits), ready_(problem_.lanes.size()) {
    for (std::size_t lane = 0; lane < problem_.lanes.size(); ++lane) {
      const PricedQueue& queue = problem_.lanes[lane];
      hours_.emplace_back(queue.rules());
      std::vector<Outlook>& outlooks = outlooks_.emplace_back(queue.size() + 1);
      for (std::size_t place = 0; place <= queue.size(); ++place)
        outlooks[place].next = guide.best(lane, place);
      // The guide takes each vehicle to be filled, which under a card need not be best.
      if (queue.has_card() && limits.exhaustive) limits_.below = forbidden;
      found_.complete = found_.complete && (limits.exhaustive || !queue.has_card());
    }
  }

  Swept run() {
    Label first{{}, {}, {}, Time{} - never, no_trip, {}, {}};
    first.served.resize(problem_.lanes.size());
    first.returns.resize(problem_.vehicles - std::min(problem_.vehicles, problem_.returns.size()),
                         {Time{} - never});
    for (const Time back :
         std::span(problem_.returns).last(problem_.vehicles - first.returns.size()))
      first.returns.push_back({back, guide_.instants_until(back)});
    labels_ = {first};
    for (next_ = next_stage(); next_ <= problem_.end && next_ != never && !gave_up();
         check_stop()) {
      begin_stage(next_);
      next_ = next_stage();
      for (std::size_t begin = 0; begin < labels_.size() && !gave_up();) begin = extend_from(begin);
    }
    if (gave_up()) return {forbidden, {}, false};
    return finish();
  }

 private:
  /// What is known of a lane that has been served up to some place.
  struct Outlook {
    Step next;
    Cost waiting = {};  // The delay of its ready orders, at the time of `stage`.
    Time stage = never;
  };

  /// Enough of a label to see at a glance that it does not beat another.
  struct Sketch {
    double so_far = 0;
    Time first_back;
    std::size_t label = 0;  // Its place among those that are kept.
  };
  struct Group {
    Time last_back;
    std::size_t most_served = 0;  // In all lanes together.
    std::vector<Sketch> sketches = {};
  };

  bool gave_up() const {
    return limits_.exhaustive && (!found_.complete || steps_ > *limits_.exhaustive);
  }

  Time next_stage() const {
    Time next = never;
    for (std::size_t lane = 0; lane < ready_.size(); ++lane) {
      if (ready_[lane] < problem_.lanes[lane].size())
        next = std::min(next, problem_.lanes[lane].ready(ready_[lane] + 1));
    }
    return next;
  }

  const Outlook& outlook(std::size_t lane, std::size_t place) {
    Outlook& own = outlooks_[lane][place];
    if (std::exchange(own.stage, now_) == now_) return own;
    const PricedQueue& queue = problem_.lanes[lane];
    own.waiting = queue.waiting(place, ready_[lane], now_);
    if (own.next.time < now_ || (own.next.end < ready_[lane] && own.next.time != never))
      own.next = guide_.best_from(lane, place, now_);
    return own;
  }

  void begin_stage(Time now) {
    now_ = now;
    instants_ = guide_.instants_until(now, instants_);
    for (std::size_t lane = 0; lane < ready_.size(); ++lane)
      ready_[lane] = problem_.lanes[lane].ready_by(now, ready_[lane]);
    const Cost until_now = guide_.price_of_first(instants_);
    const Cost all_to_come = static_cast<Count>(problem_.vehicles) *
                             (guide_.price_of_first(guide_.instants().size()) - until_now);
    for (Label& label : labels_) {
      label.last = now;
      label.so_far = label.paid;
      label.estimate = label.paid - all_to_come;
      for (const Return& back : label.returns)
        label.estimate += guide_.price_of_first(std::max(back.instants, instants_)) - until_now;
      for (std::size_t lane = 0; lane < ready_.size(); ++lane) {
        const Outlook& own = outlook(lane, label.served[lane]);
        label.so_far += own.waiting;
        label.estimate += own.next.cost;
      }
    }
    steps_ += std::ssize(labels_) * std::ssize(ready_);
    const Cost least = labels_.empty()
                           ? Cost{}
                           : std::ranges::min_element(labels_, {}, &Label::estimate)->estimate;
    ceiling_ = least + limits_.margin;
    std::erase_if(labels_, [&](const Label& label) { return !is_promising(label.estimate); });
    // Comparing all pairs takes most of the time, so it waits until there is something to gain.
    if (labels_.size() > thinned_ + thinned_ / 4 + 1) thin_out();
    thinned_ = std::min(thinned_, labels_.size());
  }

  void thin_out() {
    order_.resize(labels_.size());
    std::iota(order_.begin(), order_.end(), 0);
    std::ranges::sort(order_, {}, [&](std::size_t i) {
      return std::tuple(labels_[i].estimate.ticks(), labels_[i].so_far.ticks(), i);
    });
    kept_.clear();
    for (const std::size_t i : order_) {
      if (!has_room()) break;
      keep(std::move(labels_[i]));
    }
    std::swap(labels_, kept_);
    thinned_ = labels_.size();
  }

  /// Whether `a` can do all that `b` can, for no more.
  bool beats(const Label& a, const Label& b) const {
    if (a.so_far > b.so_far || a.last > b.last) return false;
    for (std::size_t i = 0; i < a.returns.size(); ++i) {
      if (a.returns[i].time > std::max(b.returns[i].time, now_)) return false;
    }
    return std::ranges::equal(a.served, b.served, std::greater_equal<>());
  }

  bool is_promising(Cost estimate) {
    if (estimate >= limits_.below && limits_.below < forbidden) return false;
    found_.complete = found_.complete && estimate <= ceiling_;
    return estimate <= ceiling_;
  }

  bool has_room() {
    found_.complete = found_.complete && kept_.size() < limits_.width;
    return kept_.size() < limits_.width;
  }

  /// Few labels can beat one whose last vehicle is back later, since they have mostly served less.
  /// So those that are kept stand in groups by that time, and most groups are passed over whole.
  bool keep(Label&& label) {
    if (kept_.empty()) groups_used_ = 0;
    const Sketch own{to_double(label.so_far), std::max(label.returns.front().time, now_),
                     kept_.size()};
    const Time last_back = std::max(label.returns.back().time, now_);
    const auto served = std::accumulate(label.served.begin(), label.served.end(), std::size_t{0});
    steps_ += std::ssize(kept_);
    Group* home = nullptr;
    for (Group& group : std::span(groups_).first(groups_used_)) {
      if (group.last_back == last_back) home = &group;
      if (group.most_served < served || group.last_back > last_back) continue;
      for (const Sketch& other : group.sketches) {
        if (other.so_far <= own.so_far && other.first_back <= own.first_back &&
            beats(kept_[other.label], label))
          return false;
      }
    }
    if (home == nullptr) {
      groups_.resize(std::max(groups_.size(), groups_used_ + 1));
      home = &groups_[groups_used_++];
      home->last_back = last_back;
      home->most_served = 0;
      home->sketches.clear();
    }
    home->most_served = std::max(home->most_served, served);
    home->sketches.push_back(own);
    kept_.push_back(std::move(label));
    return true;
  }

  void add_move(const Label& label, const Trip& trip) {
    const PricedQueue& queue = problem_.lanes[trip.lane];
    const std::size_t place = label.served[trip.lane];
    Move move{
        {}, queue.price(place, trip.end) + queue.waiting(place, trip.end, trip.time), &label, trip};
    if (trip.hired) move.price += queue.terms().premium.value_or(Cost{});
    if (move.price >= forbidden) return;
    move.estimate = label.estimate + move.price + outlook(trip.lane, trip.end).next.cost -
                    outlook(trip.lane, place).next.cost;
    if (!trip.hired) {
      const std::size_t before = guide_.instants_until(trip.time, instants_);
      move.instants = guide_.instants_until(trip.time + queue.terms().round_trip, before);
      move.estimate += guide_.price_of_first(move.instants) - guide_.price_of_first(before);
    }
    if (next_ == never || is_promising(move.estimate)) moves_.push_back(move);
  }

  /// A trip that could have left earlier is tried only if the guide wants it before the next stage.
  /// That keeps a narrow sweep from leaving orders behind.
  void add_moves(const Label& label, std::uint32_t lane) {
    const PricedQueue& queue = problem_.lanes[lane];
    const std::size_t place = label.served[lane];
    const std::size_t most = std::min(ready_[lane], queue.longest_from(place));
    const Time back = label.returns[0].time;
    const Time open = hours_[lane].next(label.last);
    const Time own = back > label.last ? hours_[lane].next(back) : open;
    const bool wanted = !limits_.exhaustive && outlook(lane, place).next.time < next_;
    const auto in_time = [&](Time time) { return time < next_ && time <= problem_.end; };
    for (std::size_t end = queue.has_card() && limits_.exhaustive ? place + 1 : most; end <= most;
         ++end) {
      const bool fresh = queue.ready(end) == open;
      const auto served = static_cast<std::uint32_t>(end);
      if (in_time(own) && (wanted || fresh || (back >= now_ && hours_[lane].next(back) == own) ||
                           waited_to_open(lane, back, own)))
        add_move(label, {own, lane, served, false});
      const bool follows = label.trip != no_trip && trips_[label.trip].first.time == open &&
                           trips_[label.trip].first.lane == lane;
      if (queue.terms().premium && in_time(open) && (wanted || fresh || follows) &&
          (problem_.end == never || back > open))
        add_move(label, {open, lane, served, true});
    }
  }

  bool waited_to_open(std::size_t lane, Time back, Time time) {
    return back < now_ && back > Time{} - never &&
           problem_.lanes[lane].rules().calendar != nullptr &&
           hours_[lane].last(time - Time(1)) < back;
  }

  /// Adds the best labels that have one more trip than those from `begin` on, and gives their
  /// place.
  std::size_t extend_from(std::size_t begin) {
    moves_.clear();
    for (const Label& label : std::span(labels_).subspan(begin)) {
      for (std::uint32_t lane = 0; lane < ready_.size(); ++lane) {
        if (label.served[lane] < ready_[lane] &&
            (label.returns[0].time < next_ || problem_.lanes[lane].terms().premium))
          add_moves(label, lane);
      }
    }
    steps_ += 8 * std::ssize(moves_);
    std::ranges::stable_sort(moves_, {}, &Move::estimate);
    kept_.clear();
    for (const Move& move : moves_) {
      if (!has_room()) break;
      if (!keep(made(move))) continue;
      trips_.emplace_back(
          move.trip, std::exchange(kept_.back().trip, static_cast<std::uint32_t>(trips_.size())));
    }
    begin = labels_.size();
    std::ranges::move(kept_, std::back_inserter(labels_));
    return begin;
  }

  Label made(const Move& move) {
    const auto [time, lane, end, hired] = move.trip;
    Label label = *move.parent;
    label.paid += move.price;
    label.so_far +=
        move.price + outlook(lane, end).waiting - outlook(lane, label.served[lane]).waiting;
    label.estimate = move.estimate;
    label.last = time;
    label.served[lane] = end;
    if (hired) return label;
    label.returns[0] = {time + problem_.lanes[lane].terms().round_trip, move.instants};
    for (std::size_t i = 1;
         i < label.returns.size() && label.returns[i].time < label.returns[i - 1].time; ++i)
      std::swap(label.returns[i], label.returns[i - 1]);
    return label;
  }

  Swept finish() {
    const std::size_t at_the_end =
        problem_.end != never ? guide_.instants_until(problem_.end) : guide_.instants().size();
    std::uint32_t last = no_trip;
    for (const Label& label : labels_) {
      Cost cost = label.paid;
      for (const Return& back : label.returns)
        cost += guide_.price_of_first(std::max(back.instants, at_the_end)) -
                guide_.price_of_first(at_the_end);
      for (std::size_t lane = 0; lane < ready_.size() && cost < forbidden; ++lane) {
        if (label.served[lane] < problem_.lanes[lane].size())
          cost += problem_.end != never ? problem_.leftovers[lane][label.served[lane]] : forbidden;
      }
      if (cost < found_.cost) std::tie(found_.cost, last) = std::pair(cost, label.trip);
    }
    for (; last != no_trip; last = trips_[last].second) found_.trips.push_back(trips_[last].first);
    std::ranges::reverse(found_.trips);
    return found_;
  }

  const Relaxation& guide_;
  const Problem& problem_;
  SweepLimits limits_;
  std::vector<std::size_t> ready_;  // For each lane, the parcels that are ready.
  std::vector<OpeningHours> hours_;
  std::vector<std::vector<Outlook>> outlooks_;
  Time now_;
  Time next_;
  std::size_t instants_ = 0;  // Up to `now_`.
  std::vector<Label> labels_;
  std::vector<Label> kept_;
  // The states that are kept, in groups. Unused groups keep their memory.
  std::vector<Group> groups_;
  std::size_t groups_used_ = 0;
  std::vector<std::size_t> order_;
  std::vector<Move> moves_;
  std::vector<std::pair<Trip, std::uint32_t>> trips_;  // Each with the one before it.
  std::size_t thinned_ = 0;  // The fewest labels since they were last compared.
  Cost ceiling_;
  Count steps_ = 0;
  Swept found_;
};

}  // namespace

Swept sweep(const Relaxation& guide, const SweepLimits& limits) {
  return Sweeper(guide, limits).run();
}

}  // namespace batchsim::fleet
