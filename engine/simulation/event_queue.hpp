#pragma once

#include <boost/heap/priority_queue.hpp>
#include <functional>
#include <utility>

#include "batchsim/model.hpp"
#include "simulation/observer.hpp"

namespace batchsim {

/// The events to come, soonest first. Each source keeps only its next event here, so the queue
/// stays a few entries long whatever the input, and never allocates after its construction.
///
/// The soonest event stands in front of the heap. Most events are the soonest from the moment they
/// are queued, and so cost no heap operation.
class EventQueue {
 public:
  EventQueue() { heap_.reserve(sources); }

  bool empty() const { return next_time_ == never; }
  Time next_time() const { return next_time_; }

  void push(Time time, Wake kind) {
    if (time < next_time_) {
      std::swap(time, next_time_);
      std::swap(kind, next_kind_);
    }
    if (time != never) heap_.push(Wide{time.ticks()} << 64 | static_cast<int>(kind));
  }

  Wake pop() {
    const Wake kind = next_kind_;
    next_time_ = never;
    if (!heap_.empty()) {
      next_time_ = Time(static_cast<std::int64_t>(heap_.top() >> 64));
      next_kind_ = static_cast<Wake>(heap_.top());
      heap_.pop();
    }
    return kind;
  }

 private:
  static constexpr std::size_t sources = 3;  // Releases, the window, the alarm.

  Time next_time_ = never;
  Wake next_kind_ = Wake::release;
  // An event is one integer, its time above its kind. A struct stalls each push: it is stored in
  // parts and loaded whole.
  boost::heap::priority_queue<Wide, boost::heap::compare<std::greater<>>> heap_;
};

}  // namespace batchsim
