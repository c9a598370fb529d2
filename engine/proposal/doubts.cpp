#include "proposal/doubts.hpp"

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "offline/replay.hpp"

namespace batchsim {
namespace {

/// One delivery of a lane's history.
struct Shipment {
  Time time;
  Time latest_release;
  bool full = false;  // Nearly, by the capacity that the user gave.
};

std::vector<Shipment> shipments_of(const Lane& lane) {
  std::vector<Shipment> all;
  const Order* first = nullptr;
  Load load = 0;
  for (const Order& order : lane.details().history) {
    if (first == nullptr || order.shipped != first->shipped || order.shipment != first->shipment) {
      first = &order;
      load = 0;
      all.push_back({order.shipped, order.release});
    }
    load += order.load;
    all.back().latest_release = std::max(all.back().latest_release, order.release);
    all.back().full = lane.rules().capacity > 0 && 2 * load >= lane.rules().capacity;
  }
  return all;
}

double share(Count part, Count whole) {
  return whole > 0 ? static_cast<double>(part) / static_cast<double>(whole) : 0;
}

class Examiner {
 public:
  Examiner(const Instance& instance, const ScenarioRules& rules)
      : instance_(instance), rules_(rules), scale_(rules.scale()), day_(rules.day()) {
    for (const Lane* lane : instance.stops()) {
      shipments_.push_back(shipments_of(*lane));
      for (const Order& order : lane->details().history) {
        shortest_wait_ = std::min(shortest_wait_, order.shipped - order.release);
        early_ += order.shipped < order.release ? order.count : 0;
      }
    }
    HabitObserver observer(today_, instance, scale_);
    for (const Lane& lane : instance.lanes) replay(lane, scale_.break_even(), &observer);
  }

  /// Departures follow each other far more closely than their orders had been waiting.
  std::optional<Doubt> scans() {
    std::vector<Time> gaps;
    for (const std::vector<Shipment>& lane : shipments_) {
      for (std::size_t i = 1; i < lane.size(); ++i) {
        if (follows_on(lane[i - 1], lane[i])) gaps.push_back(lane[i].time - lane[i - 1].time);
      }
    }
    if (share(std::ssize(gaps), today_.departures) < 0.25) return std::nullopt;
    std::ranges::sort(gaps);
    const std::string gap = round_gap(gaps[gaps.size() * 49 / 50]);
    std::vector<std::vector<Shipment>> loadings = shipments_;
    Count runs = 0;
    Count long_runs = 0;
    for (std::vector<Shipment>& lane : loadings) {
      for (const Time length : join_runs(lane, scale_.time(parse_duration(gap)))) {
        runs += length > Time{} ? 1 : 0;
        long_runs += day_ > Time{} && length > day_ / 12 ? 1 : 0;
      }
    }
    if (share(long_runs, runs) > 0.25) return std::nullopt;  // No vehicle is loaded for so long.
    shipments_ = std::move(loadings);
    return Doubt{
        Doubt::Kind::scans,
        fmt::format("{} of the {} shipped times come just after another, with orders that were "
                    "already waiting then. They look like scans as one vehicle is loaded, and "
                    "each is counted as a delivery.",
                    grouped(std::ssize(gaps)), grouped(today_.departures)),
        {"orders.departure_gap", gap}};
  }

  /// An order may miss one departure, as after a cut-off, and any that are full or come before the
  /// shortest wait is over.
  std::optional<Doubt> not_a_dispatch() const {
    Cost all;
    Cost passed_over;
    const std::vector<const Lane*> lanes = instance_.stops();
    for (std::size_t i = 0; i < lanes.size(); ++i) {
      std::vector<Time> chances;
      for (const Shipment& one : shipments_[i]) {
        if (!one.full && (chances.empty() || chances.back() < one.time))
          chances.push_back(one.time);
      }
      for (const Order& order : lanes[i]->details().history) {
        all += order.count * std::max(Time{}, order.shipped - order.release);
        const auto first =
            std::ranges::lower_bound(chances, order.release + std::max(shortest_wait_, Time{}));
        if (chances.end() - first > 1)
          passed_over += order.count * std::max(Time{}, order.shipped - first[1]);
      }
    }
    if (2 * passed_over <= all) return made_to_order();
    return Doubt{
        Doubt::Kind::not_a_dispatch,
        fmt::format("{} of all waiting comes after two departures of the same lane have gone "
                    "without the order. So the wait is mostly production or transit, or the "
                    "shipped time is not when a vehicle left.",
                    percent(to_double(passed_over) / to_double(all))),
        {"orders.ready_column", "NAME"}};
  }

  std::optional<Doubt> vehicle_size(const Habits& answer) const {
    const bool by_load = rules_.has(Feature::loads);
    const double usual = today_.largest_load;
    if (rules_.has(Feature::capacity) || answer.largest_load <= 2 * usual + (by_load ? 0 : 5) ||
        usual == 0)
      return std::nullopt;
    const auto load = [&](double amount) {
      return by_load ? fmt::format("a load of {}", grouped(std::llround(std::ceil(amount))))
                     : counted(std::llround(amount), "order");
    };
    return Doubt{
        Doubt::Kind::vehicle_size,
        fmt::format(
            "The answer puts {} in one vehicle, and none that really left had more than {}.",
            load(answer.largest_load), load(usual)),
        {"rules.capacity", std::to_string(std::llround(std::ceil(usual)))}};
  }

  std::optional<Doubt> rows_left_out() const {
    const Instance::LeftOut& out = instance_.left_out;
    const Count all = instance_.orders() + out.bad_rows + out.unshipped;
    if (share(out.bad_rows + out.unshipped, all) <= 0.2) return std::nullopt;
    const bool bad = out.bad_rows >= out.unshipped;
    return Doubt{
        Doubt::Kind::rows_left_out,
        fmt::format(
            "{} of the orders are left out, mostly because {}. The rest may not stand for them.",
            percent(share(out.bad_rows + out.unshipped, all)),
            bad ? "their rows cannot be read" : "they have no shipped time"),
        {"orders.where", "COLUMN!=VALUE"}};
  }

  std::optional<Doubt> hours(const Habits& answer) const {
    constexpr Count enough = 10;
    const double outside = answer.share_outside(today_);
    if (rules_.has(Feature::calendar) || today_.departures < enough || outside <= 0.1)
      return std::nullopt;
    const std::string open = today_.as_opening_hours();
    return Doubt{
        Doubt::Kind::hours,
        fmt::format("{} of the answer's departures are at times at which nothing ever left. "
                    "The real ones were all within {}.",
                    percent(outside), open),
        {"rules.open", open}};
  }

  std::optional<Doubt> handling() const {
    if (const double early = share(early_, instance_.orders()); early > 0.1)
      return Doubt{
          Doubt::Kind::handling,
          fmt::format("{} of the orders left before they were taken to be ready, so the handling "
                      "time is too long for them.",
                      percent(early)),
          {"orders.ready_column", "NAME"}};
    if (shortest_wait_ < (day_ > Time{} ? day_ / 48 : scale_.break_even() / 20))
      return uneven_handling();
    return Doubt{
        Doubt::Kind::handling,
        fmt::format("No order left sooner than {} after it was taken to be ready. If that is "
                    "handling time, no dispatcher can save it.",
                    as_setting(shortest_wait_)),
        {"rules.ready_after", as_setting(shortest_wait_ + rules_.ready_after())}};
  }

  std::optional<Doubt> short_history() const {
    constexpr Count enough_weeks = 8;
    constexpr Count enough_departures = 30;
    const Count days =
        day_ > Time{} ? instance_.last_release().ticks() / day_.ticks() + 1 : INT32_MAX;
    const bool few_weeks = days <= 7 * (enough_weeks - 1);
    if (!few_weeks && today_.departures >= enough_departures) return std::nullopt;
    return Doubt{Doubt::Kind::short_history,
                 fmt::format("The history has only {}. It takes {} weeks and {} deliveries to tell "
                             "a saving from luck.",
                             few_weeks ? counted(days, "day")
                                       : counted(today_.departures, "delivery", "deliveries"),
                             enough_weeks, enough_departures),
                 {"", "a longer export"}};
  }

 private:
  /// Shares of the orders that stayed behind when a vehicle of their lane left with room.
  struct LeftBehind {
    double waiting = 0;    // They had been released before it left.
    double overtaken = 0;  // It took a later order. No cut-off or fixed handling time does that.
  };
  LeftBehind left_behind() const {
    if (rules_.has(Feature::priorities)) return {};  // Orders are then meant to leave out of turn.
    Count waiting = 0;
    Count overtaken = 0;
    const std::vector<const Lane*> lanes = instance_.stops();
    for (std::size_t i = 0; i < lanes.size(); ++i) {
      Shipment last{Time{} - never, Time{} - never};
      auto next = shipments_[i].begin();
      for (const Order& order : lanes[i]->details().history) {
        for (; next != shipments_[i].end() && next->time < order.shipped; ++next) {
          if (!next->full) last = {next->time, std::max(last.latest_release, next->latest_release)};
        }
        waiting += last.time > order.release ? order.count : 0;
        overtaken += last.latest_release > order.release ? order.count : 0;
      }
    }
    return {share(waiting, instance_.orders()), share(overtaken, instance_.orders())};
  }

  std::optional<Doubt> made_to_order() const {
    const double overtaken = left_behind().overtaken;
    if (overtaken <= 0.3) return std::nullopt;
    return Doubt{Doubt::Kind::not_a_dispatch,
                 fmt::format("{} of the orders stayed behind while a later one of their lane left. "
                             "So each seems to leave when it is ready, and its wait is production "
                             "or picking, which no dispatcher can save.",
                             percent(overtaken)),
                 {"orders.ready_column", "NAME"}};
  }

  std::optional<Doubt> uneven_handling() const {
    const double waiting = left_behind().waiting;
    if (waiting <= 0.1 || not_a_dispatch()) return std::nullopt;
    return Doubt{
        Doubt::Kind::handling,
        fmt::format("{} of the orders stayed behind when a vehicle of their lane left. If "
                    "they were not ready, any saving is too high, since it takes them to be.",
                    percent(waiting)),
        {"orders.ready_column", "NAME"}};
  }

  bool follows_on(const Shipment& before, const Shipment& next) const {
    const Time gap = next.time - before.time;
    return !before.full && (day_ == Time{} || gap <= day_ / 48) &&
           next.latest_release < before.time && gap <= (next.time - next.latest_release) / 10;
  }

  /// Keeps the last departure of each run, and gives how long each took.
  static std::vector<Time> join_runs(std::vector<Shipment>& lane, Time gap) {
    std::vector<Shipment> joined;
    std::vector<Time> lengths;
    for (const Shipment& one : lane) {
      if (joined.empty() || one.time - joined.back().time > gap) {
        joined.push_back(one);
        lengths.emplace_back();
      }
      lengths.back() += one.time - joined.back().time;
      joined.back() = {one.time, std::max(joined.back().latest_release, one.latest_release),
                       one.full};
    }
    lane = std::move(joined);
    return lengths;
  }

  std::string round_gap(Time gap) const {
    if (day_ == Time{}) return as_setting(gap + gap / 2);
    for (const Count minutes : {1, 2, 5, 10, 15, 20}) {
      if (Count{2} * Habits::minutes_in_a_day * gap <= minutes * day_)
        return fmt::format("{}min", minutes);
    }
    return "30min";
  }

  /// Rounded down to three digits.
  std::string as_setting(Time span) const {
    const double value = scale_.in_units(span);
    return to_string(
        Duration{value > 0 ? leading_digits(value, 3) : Decimal{}, false, scale_.unit()});
  }

  const Instance& instance_;
  const ScenarioRules& rules_;
  const Scale& scale_;
  Time day_;
  std::vector<std::vector<Shipment>> shipments_;  // By lane. Scans are joined once they are found.
  Habits today_;
  Time shortest_wait_ = never;
  Count early_ = 0;
};

}  // namespace

std::vector<Doubt> find_doubts(const Instance& instance, const ScenarioRules& rules,
                               const Habits& answer) {
  Examiner examiner(instance, rules);
  std::vector<Doubt> doubts;
  const std::optional<Doubt> scans = examiner.scans();  // Their times would make a false timetable.
  for (const std::optional<Doubt>& doubt :
       {scans, examiner.not_a_dispatch(), examiner.vehicle_size(answer), examiner.rows_left_out(),
        scans ? std::nullopt : examiner.hours(answer), examiner.handling(),
        examiner.short_history()}) {
    if (doubt) doubts.push_back(*doubt);
  }
  return doubts;
}

}  // namespace batchsim
