// What is kept of a study's runs beyond their figures: the log, the waits, and a report's timeline.
#pragma once

#include "study/fleet_use.hpp"
#include "study/study.hpp"
#include "study/workers.hpp"

namespace batchsim {

/// What is kept of the first replication, beyond its figures.
struct Recording {
  /// Gives the observer for a cell on a lane. Those runs are then made one after another, by cell
  /// and by lane, on the first process.
  std::function<std::unique_ptr<Observer>(const Cell&, const Instance&, const Lane&)> log = {};
  /// The traces, more percentiles, and the figures of the largest lanes.
  bool for_report = false;
};

/// The deliveries of the first replication on its busiest lane, as times and numbers of orders.
struct Traces {
  std::shared_ptr<const Instance> instance;
  std::size_t lane = 0;
  Time until = never;  ///< Later ones are not kept.
  std::vector<std::size_t> list_of_cell;
  std::vector<std::vector<Release>> lists;  ///< The last is the optimum's.

  /// Chooses the lane and `until`, once the instance and the number of lists are known.
  void choose_lane();
  bool covers(Count replication, std::size_t number) const {
    return instance && replication == 0 && number == lane;
  }
  void keep_the_optimum(const Lane& orders, Time break_even, std::span<const Delivery> schedule);
  /// Gives every process the lists of all.
  void merge(const Team& team);
};

/// All that watches one run.
struct Watchers final : Observer {
  bool any() const { return log || waits || stops || trace != nullptr; }

  void decided(std::size_t stop, Wake wake, const View& view, const Decision& decision,
               const Policy& policy) override {
    if (log) log->decided(stop, wake, view, decision, policy);
  }
  void ended() override {
    if (log) log->ended();
  }
  void departed(Wake wake, const Departure& departure) override {
    if (log) log->departed(wake, departure);
    if (waits) waits->departed(wake, departure);
    if (stops) stops->departed(wake, departure);
    if (trace != nullptr && departure.delivery.time <= until)
      trace->push_back({departure.delivery.time, departure.delivery.orders});
  }

  std::unique_ptr<Observer> log;
  std::optional<WaitRecorder> waits;
  std::optional<LaneShares> stops;
  std::vector<Release>* trace = nullptr;
  Time until;
};

}  // namespace batchsim
