#include "output/decision_log.hpp"

#include "model/text.hpp"
#include "output/time_value.hpp"

namespace batchsim::output {
namespace {

class DecisionLog final : public Observer {
 public:
  DecisionLog(RecordStream& stream, const Scale& scale, const Cell& cell, const Instance& instance,
              const Lane& lane)
      : stream_(stream),
        scale_(scale),
        clock_(instance.clock),
        two_stage_(lane.two_stage()),
        head_{{"policy", cell.policy->label},
              {"lookahead", scale.decimal(cell.lookahead.ticks())}} {
    if (instance.named_lanes) head_.push_back({"lane", lane.name()});
    if (two_stage_) spells_ = run_machine(lane.jobs(), lane.sequencing());
  }

  void decided(Wake wake, const View& view, const Decision& decision,
               const Policy& policy) override {
    log_machine_until(view.now);
    Line line{view.now, name_of(wake, wake_names), decision.delivers() ? "deliver" : "wait",
              decision.reason()};
    line.view = &view;
    line.alarm = decision.alarm();
    if (const Certificates* record = policy.certificates();
        record != nullptr && record->phases > phases_) {
      phases_ = record->phases;
      line.phase = record;
    }
    write(line);
  }

 private:
  struct Line {
    Time time;
    std::string_view woke;
    std::string_view action;
    const char* reason = nullptr;
    const View* view = nullptr;
    Time alarm = never;
    const Certificates* phase = nullptr;
    Value order = Null{};
  };

  /// Each spell gives two events: its start and its end.
  void log_machine_until(Time now) {
    for (; machine_events_ < 2 * spells_.size(); ++machine_events_) {
      const Spell& spell = spells_[machine_events_ / 2];
      const bool starts = machine_events_ % 2 == 0;
      const char* end = spell.completes ? "complete" : "preempt";
      Line line{starts ? spell.start : spell.end, "machine", starts ? "start" : end};
      if (line.time > now) return;
      line.order = static_cast<Count>(spell.job) + 1;
      write(line);
    }
  }

  void write(const Line& line) {
    const auto time = [&](Time instant) { return time_value(instant, clock_, scale_); };
    const auto seen = [&](auto get) {
      return line.view != nullptr ? Value(get(*line.view)) : Value();
    };
    const auto phase = [&](Cost Certificates::*part) {
      return line.phase != nullptr ? Value(scale_.money(line.phase->*part)) : Value();
    };
    record_ = head_;
    record_.insert(record_.end(),
                   {{"time", time(line.time)},
                    {"woke", std::string(line.woke)},
                    {"pending", seen([](const View& view) { return view.pending_orders; })},
                    {"pending_delay",
                     seen([&](const View& view) { return scale_.in_units(view.pending_delay); })},
                    {"visible", seen([](const View& view) { return std::ssize(view.visible()); })},
                    {"next_release", seen([&](const View& view) {
                       return time(view.visible().empty() ? never : view.visible()[0].time);
                     })},
                    {"known_until", seen([&](const View& view) { return time(view.known_until); })},
                    {"action", std::string(line.action)},
                    {"alarm", time(line.alarm)},
                    {"reason", line.reason != nullptr ? Value(std::string(line.reason)) : Value()},
                    {"phase_cost", phase(&Certificates::cost)},
                    {"phase_bound", phase(&Certificates::bound)}});
    if (two_stage_) record_.push_back({"order", line.order});
    stream_.write(record_);
  }

  RecordStream& stream_;
  const Scale& scale_;
  Clock clock_;
  bool two_stage_;
  Record head_;
  Record record_;
  std::vector<Spell> spells_;
  std::size_t machine_events_ = 0;
  Count phases_ = 0;
};

}  // namespace

void write_decision_log(RecordStream& stream, const Study& study, const Instance& instance) {
  for (const Cell& cell : cells_of(study)) {
    for (std::size_t lane = 0; lane < instance.lanes.size(); ++lane) {
      DecisionLog log(stream, study.scale, cell, instance, instance.lanes[lane]);
      run_cell(study, cell, instance, {0, lane}, &log);
    }
  }
}

}  // namespace batchsim::output
