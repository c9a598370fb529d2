// Many lanes on one clock.
#pragma once

#include <boost/heap/d_ary_heap.hpp>
#include <functional>
#include <string>
#include <vector>

#include "batchsim/model.hpp"

namespace batchsim {

/// The time of each lane's next event. A change takes a time that is logarithmic in the lanes.
/// Of lanes with the same time, the first by name comes first, or else the first by number.
class EventQueue {
 public:
  /// Lanes are numbered from 0, as they are added. All have a `name`, or none; it has to last.
  void add_lane(Time next = never, const std::string* name = nullptr) {
    places_.push_back(events_.push({next, places_.size(), name}));
  }
  void set(std::size_t lane, Time next) {
    const Event& old = *places_[lane];
    if (old.time != next) events_.update(places_[lane], {next, lane, old.name});
  }

  Time next_time() const { return events_.empty() ? never : events_.top().time; }
  std::size_t next_lane() const { return events_.top().lane; }

 private:
  struct Event {
    Time time;
    std::size_t lane = 0;
    const std::string* name = nullptr;

    bool operator>(const Event& other) const {
      if (time != other.time) return time > other.time;
      return name != nullptr && time != never ? *name > *other.name : lane > other.lane;
    }
  };
  using Heap = boost::heap::d_ary_heap<Event, boost::heap::arity<4>, boost::heap::mutable_<true>,
                                       boost::heap::compare<std::greater<>>>;
  Heap events_;
  std::vector<Heap::handle_type> places_;
};

}  // namespace batchsim
