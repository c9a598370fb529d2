// What a live dock is set up with.
#pragma once

#include <deque>

#include "live/journal.hpp"
#include "study/study.hpp"

namespace batchsim::live {

/// What a table would show at a glance, and a dock learns only from its orders.
struct Shape {
  bool dates = false;
  bool loads = false;
  bool due_dates = false;
  bool priorities = false;

  Shape with(const OpenOrder& order) const {
    return {dates, loads || order.load != Order::no_load, due_dates || order.due != never,
            priorities || order.priority != usual_priority};
  }
  friend bool operator==(const Shape&, const Shape&) = default;
};

/// The state of a dock, apart from its depots.
struct DockState {
  Shape shape;
  bool absolute = false;    ///< The first time had an offset from UTC.
  Decimal first_time = {};  ///< All others count from it.
  Time now = long_ago;
  Time first_release = never;
  bool begun = false;  ///< The first order has been released, which fixes the policies' clock.
  bool closed = false;
  bool timed_dues = false;     ///< Some due time was not a midnight.
  std::string load_unit = {};  ///< The first that was named.
  Count surprises = 0;
  Count repeats = 0;
  std::deque<std::pair<Time, OrderId>> gone = {};  ///< The ids that it remembers, as they left.
};

/// Settings, and all that their files hold. So no file is read twice, or needed later.
struct DockSettings {
  Scenario scenario;
  std::shared_ptr<const Catalog> catalog;
  RuleFiles files = {};
  std::shared_ptr<const Instance> forecast = {};
  std::string id_memory = {};  ///< How long the ids of orders that have gone are kept, if at all.

  /// Reads the files. Throws an InputError if the settings suit no orders.
  static DockSettings read(Scenario scenario, std::shared_ptr<const Catalog> catalog);

  DockState first_state(bool dates, bool absolute, Decimal first_time) const {
    return {{dates, scenario.has_loads(), scenario.has_due_dates(), scenario.has_priorities()},
            absolute,
            first_time};
  }
  /// Throws an InputError if the settings suit neither dates nor numbers.
  bool suits_dates() const;
  /// Throws an InputError if the settings do not suit such orders.
  Study study_for(Shape shape) const;
};

/// Throws an InputError if it has several policies or values of T.
void check_it_is_one_run(const Study& study, Use use);

}  // namespace batchsim::live
