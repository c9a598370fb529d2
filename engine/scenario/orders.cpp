#include "scenario/orders.hpp"

#include <unordered_map>

#include "scenario/generator.hpp"
#include "scenario/order_keys.hpp"
#include "model/seed.hpp"
#include "model/text.hpp"

namespace batchsim {
namespace {

Decimal listed_date(const std::string& text) {
  const auto date = read_date(text);
  const auto seconds = date && date->order ? seconds_since_1970(*date, *date->order) : std::nullopt;
  if (!seconds)
    refuse("{} is not a date such as 2024-01-31T14:05:00, as the first time is", quote(text));
  return *seconds;
}

/// "North" and "north." may well be one destination, but only the user can tell.
std::optional<Note> note_on_alike_lanes(const Instance& instance) {
  std::unordered_map<std::string, const Lane*> by_key;
  for (const Lane& lane : instance.lanes) {
    const auto [other, added] = by_key.try_emplace(column_key(lane.name()), &lane);
    if (added) continue;
    return Note{fmt::format(
        "lanes such as {} and {} differ only in case, spacing or punctuation, and are kept apart",
        quote(other->second->name()), quote(lane.name()))};
  }
  return std::nullopt;
}

}  // namespace

Scale scale_of(const Scenario& scenario, bool dates) {
  if (!scenario.delivery_cost)
    refuse(Remedy{"delivery_cost", "COST"}, "the cost of a delivery is not set");
  return {*scenario.delivery_cost, scenario.delay_cost,
          dates && !scenario.unit ? Unit::h : scenario.unit};
}

std::string format_time(Time time, const Clock& clock, const Scale& scale) {
  const Wide ticks = clock.origin + time.ticks();
  return clock.dates ? format_date(scale.seconds(ticks)) : to_string(scale.decimal(ticks));
}

Orders::Orders(const Scenario& scenario) : scenario_(scenario) {
  check_order_keys(scenario);
  if (scenario.has("orders.file")) {
    read_table();
  } else if (scenario.has("orders.times")) {
    read_lists();
  } else {
    scale_ = scale_of(scenario);
  }
  const GeneratorSettings& generator = scenario.generator;
  if (generator.process != Process::homogeneous) return;
  const Time interval = in_context(scenario.places.at("orders.interval"), [&] {
    const Time ticks = scale().time(generator.interval);
    if (ticks == Time{}) refuse("the interval must be above 0, and at least a billionth of D");
    return ticks;
  });
  if (!random() && scenario.processing.empty())
    homogeneous_ = {generator.points, interval, generator.size};
}

bool Orders::random() const { return !fixed_ && is_random(scenario_.generator); }

std::shared_ptr<const Instance> Orders::instance(Count replication) const {
  if (fixed_) return fixed_;
  const std::uint64_t seed = derive_seed(scenario_.seed, static_cast<std::uint64_t>(replication));
  return in_context(scenario_.places.at("orders.generator"), [&] {
    return std::make_shared<const Instance>(generate_orders(scenario_, scale(), seed));
  });
}

void Orders::read_table() {
  OrderTable table(scenario_.file, scenario_.table, scenario_.unit);
  scale_ = scale_of(scenario_, table.has_dates());
  OrderBook book(scale(), table.has_dates(), scenario_.sequencing);
  table.read(scale(), book);
  notes_ = table.notes();
  if (book.recoded() > 0) {
    notes_.push_back({fmt::format("the lane's name is not UTF-8 in {}, and is read as Windows-1252",
                                  counted(book.recoded(), "row"))});
  }
  keep(std::move(book), table.name());
  if (const auto note = note_on_alike_lanes(*fixed_)) notes_.push_back(*note);

  const std::string lanes =
      fixed_->named_lanes ? " in " + counted(std::ssize(fixed_->lanes), "lane") : "";
  notes_.insert(
      notes_.begin(),
      {fmt::format("read {}{} from {}: {}, {} to {}", counted(fixed_->orders(), "order"), lanes,
                   table.name(), table.description(), format_time(Time{}, fixed_->clock, scale()),
                   format_time(fixed_->last_release(), fixed_->clock, scale()))});
}

void Orders::read_lists() {
  const Entries& times = scenario_.times;
  const bool dates = !read_decimal(times[0].text) && read_date(times[0].text);
  scale_ = scale_of(scenario_, dates);
  OrderBook book(scale(), dates, scenario_.sequencing);
  for (std::size_t i = 0; i < times.size(); ++i) {
    const auto parse = [i](const Entries& list, auto parser) {
      return in_context(list[i].place, [&] { return parser(list[i].text); });
    };
    OrderLine line{dates ? parse(times, listed_date) : parse(times, parse_decimal)};
    if (!scenario_.counts.empty()) {
      line.count = parse(scenario_.counts, [](auto& text) {
        return parse_count(text, 0, limits::orders_at_a_point);
      });
    }
    if (!scenario_.processing.empty()) {
      line.processing = parse(scenario_.processing,
                              [&](auto& text) { return scale().time(parse_duration(text)); });
    }
    if (!scenario_.lanes.empty()) line.lane = scenario_.lanes[i].text;
    in_context(times[i].place, [&] { book.add(line); });
  }
  keep(std::move(book), times[0].place);
}

void Orders::keep(OrderBook&& book, const std::string& place) {
  const Count rounded = book.rounded();
  fixed_ =
      in_context(place, [&] { return std::make_shared<const Instance>(std::move(book).finish()); });
  constexpr Count fine_gap = 10'000;  // In ticks.
  if (rounded > 0 && fixed_->last_release().ticks() / fixed_->orders() < fine_gap) {
    notes_.push_back(
        {fmt::format("{} rounded to a billionth of D, which is coarse for orders this dense",
                     counted(rounded, "time"))});
  }
}

}  // namespace batchsim
