#include "output/decision_log.hpp"

#include "base/text.hpp"
#include "output/time_value.hpp"

namespace batchsim::output {
namespace {

class DecisionLog final : public Observer {
 public:
  DecisionLog(RecordStream& stream, const Study& study, const Cell& cell, const Instance& instance,
              const Lane& lane)
      : stream_(stream),
        scale_(study.scale),
        clock_(instance.clock),
        whole_(lane),
        lane_(&lane),
        hours_(lane.rules()),
        ruled_(study.has(dispatch_rules) || study.has(Feature::history) ||
               study.has(real_prices | Feature::fleet)),
        billed_(study.has(Feature::tariff)),
        head_{{"policy", cell.policy->label},
              {"lookahead", scale_.decimal(cell.lookahead.ticks())}} {
    if (cell.noise) head_.push_back({"forecast_noise", *cell.noise});
    if (lane.details().trip) head_.push_back({"route", lane.name()});
    if (instance.named_lanes) head_.push_back({"lane", lane.name()});
    if (lane.two_stage()) spells_ = run_machine(lane.jobs(), lane.sequencing());
  }

  void ended() override {
    for (const std::string& lines : held_) {
      if (!lines.empty()) stream_.write_encoded(lines, record_);
    }
  }

  void decided(std::size_t stop, Wake wake, const View& view, const Decision& decision,
               const Policy& policy) override {
    turn_to(stop);
    log_machine_until(view.now);
    const Time leaves = hours_.next(view.now);
    const bool queues =
        whole_.details().fleet || (whole_.details().trip && lane_->rules().capacity > 0);
    const bool books = decision.delivers() && (leaves > view.now || queues);
    line_ = {view.now, name_of(wake, wake_names), decision.delivers() ? "deliver" : "wait",
             decision.reason()};
    if (books) line_.action = "book";
    line_.pending = view.real_pending_orders();
    line_.pending_delay = in_units(view.pending_delay);
    line_.visible = std::ssize(view.visible());
    line_.next_release = view.visible().empty() ? never : view.visible()[0].time;
    line_.known_until = view.known_until;
    line_.alarm = books && !queues ? leaves : decision.alarm();
    if (const Certificates* record = policy.certificates();
        record != nullptr && record->phases > phases_[stop]) {
      phases_[stop] = record->phases;
      line_.phase_cost = scale_.money(record->cost) / lane_->rules().weight_unit;
      line_.phase_bound = scale_.money(record->bound) / lane_->rules().weight_unit;
    }
    if (books || !decision.delivers()) write();  // Otherwise its departure follows.
  }

  void departed(Wake wake, const Departure& departure) override {
    const Delivery& all = departure.delivery;
    turn_to(all.stop);
    if (departure.reason != nullptr ||
        (departure.wanted_at != never && departure.cause == Cause::decision))
      line_ = {all.time, name_of(wake, wake_names), "deliver",
               departure.reason != nullptr ? departure.reason : "a vehicle is at the dock"};
    if (departure.cause != Cause::decision) {
      line_ = {all.time, name_of(wake, wake_names), "deliver",
               departure_reasons.at(static_cast<std::size_t>(departure.cause))};
      line_.rule = std::string(name_of(departure.cause, cause_names));
    }
    Load left = departure.load;
    line_.bill = &departure;
    for_each_vehicle(all, lane_->rules(), [&](const Delivery& one) {
      const Load load =
          one.vehicles < all.vehicles ? std::min(left, lane_->rules().capacity) : left;
      left -= load;
      line_.orders = line_.pending = one.orders;
      line_.pending_delay =
          in_units(lane_->rules().priorities && one.orders > 0 ? departure.cost.delay : one.delay);
      line_.vehicles = one.vehicles;
      if (lane_->rules().loads) line_.load = load_value(load, lane_->rules());
      write();
      line_.bill = nullptr;
    });
  }

 private:
  struct Line {
    Time time;
    std::string_view woke;
    std::string_view action;
    const char* reason = nullptr;
    Time next_release = never, known_until = never, alarm = never;
    Value pending = {}, pending_delay = {}, visible = {}, phase_cost = {}, phase_bound = {};
    Value order = {}, rule = {}, orders = {}, vehicles = {}, load = {};
    const Departure* bill = nullptr;
  };

  void turn_to(std::size_t stop) {
    if (std::exchange(stop_, stop) == stop && lane_ != &whole_) return;
    lane_ = &whole_.stops()[stop];
    if (head_.back().name == "lane") head_.back().value = lane_->name();
  }

  double in_units(Cost weighted) const {
    return scale_.in_units(weighted) / lane_->rules().weight_unit;
  }

  /// Each spell gives two events: its start and its end.
  void log_machine_until(Time now) {
    for (; machine_events_ < 2 * spells_.size(); ++machine_events_) {
      const Spell& spell = spells_[machine_events_ / 2];
      const bool starts = machine_events_ % 2 == 0;
      const char* end = spell.completes ? "complete" : "preempt";
      line_ = {starts ? spell.start : spell.end, "machine", starts ? "start" : end};
      if (line_.time > now) return;
      line_.order = static_cast<Count>(spell.job) + 1;
      write();
    }
  }

  void write() {
    const auto time = [&](Time instant) { return time_value(instant, clock_, scale_); };
    record_ = head_;
    record_.insert(
        record_.end(),
        {{"time", time(line_.time)},
         {"woke", std::string(line_.woke)},
         {"pending", line_.pending},
         {"pending_delay", line_.pending_delay},
         {"visible", line_.visible},
         {"next_release", time(line_.next_release)},
         {"known_until", time(line_.known_until)},
         {"action", std::string(line_.action)},
         {"alarm", time(line_.alarm)},
         {"reason", line_.reason != nullptr ? Value(std::string(line_.reason)) : Value()},
         {"phase_cost", line_.phase_cost},
         {"phase_bound", line_.phase_bound}});
    if (lane_->two_stage()) record_.push_back({"order", line_.order});
    if (ruled_) {
      record_.insert(record_.end(), {{"rule", line_.rule},
                                     {"orders", line_.orders},
                                     {"vehicles", line_.vehicles},
                                     {"load", line_.load}});
    }
    if (billed_) add_bill(record_, line_.bill, scale_);
    if (whole_.details().fleet) add_journey(record_, line_.bill, clock_, scale_);
    if (stop_ == 0) return stream_.write(record_);
    held_[stop_] += stream_.encode(record_);
  }

  RecordStream& stream_;
  const Scale& scale_;
  const Clock& clock_;
  const Lane& whole_;
  const Lane* lane_;  // One of its stops, if it is a route.
  OpeningHours hours_;
  bool ruled_;
  bool billed_;
  Record head_;
  Record record_;
  Line line_;
  std::vector<Spell> spells_;
  std::size_t machine_events_ = 0;
  std::size_t stop_ = 0;
  std::vector<Count> phases_ = std::vector<Count>(whole_.stops().size());
  /// The log of a route is by lane, so the lines of all lanes but the first wait for its end.
  std::vector<std::string> held_ = std::vector<std::string>(whole_.stops().size());
};

}  // namespace

std::unique_ptr<Observer> log_run(RecordStream& stream, const Study& study, const Cell& cell,
                                  const Instance& instance, const Lane& lane) {
  return std::make_unique<DecisionLog>(stream, study, cell, instance, lane);
}

}  // namespace batchsim::output
