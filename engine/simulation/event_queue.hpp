#pragma once

#include <boost/heap/priority_queue.hpp>

#include "batchsim/model.hpp"
#include "simulation/observer.hpp"

namespace batchsim {

struct Event {
  Time time;
  Wake kind = Wake::release;
};

/// The events to come, soonest first. Each source keeps only its next event here, so the queue
/// stays a few entries long whatever the input, and never allocates after its construction.
class EventQueue {
 public:
  EventQueue() { heap_.reserve(sources); }

  bool empty() const { return heap_.empty(); }
  Time next_time() const { return heap_.empty() ? never : heap_.top().time; }
  void push(Time time, Wake kind) { heap_.push({time, kind}); }

  Wake pop() {
    const Wake kind = heap_.top().kind;
    heap_.pop();
    return kind;
  }

 private:
  static constexpr std::size_t sources = 3;  // Releases, the window, the alarm.

  struct Later {
    bool operator()(const Event& a, const Event& b) const { return a.time > b.time; }
  };
  boost::heap::priority_queue<Event, boost::heap::compare<Later>> heap_;
};

}  // namespace batchsim
