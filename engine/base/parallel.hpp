// Threads, and stopping them.
#pragma once

#include <atomic>
#include <cstddef>
#include <functional>

namespace batchsim {

/// The cores that this process may use, within any CPU quota of its container.
int available_cores();

/// Calls `work`, whose parallel loops then use `jobs` threads at most, or for 0 one on each core.
/// Once `stop` is set, `check_stop` throws in all of them.
void with_threads(int jobs, const std::atomic<bool>* stop, const std::function<void()>& work);

/// Calls `body` for each index below `size`. Loops may nest: a thread that waits for an inner one
/// starts no new turn of an outer one, so an outer turn's memory is held once for each thread.
void parallel_for(std::size_t size, const std::function<void(std::size_t)>& body);

/// While it lives, `check_stop` on this thread calls `poll` now and then, which may throw.
class StopPoll {
 public:
  explicit StopPoll(void (*poll)());
  StopPoll(const StopPoll&) = delete;
  StopPoll& operator=(const StopPoll&) = delete;
  ~StopPoll();

 private:
  void (*outer_)();
};

/// Throws `Cancelled` if the work that this thread is part of has been told to stop.
void check_stop();
/// As `check_stop()`, but only now and then, for a loop whose turns are short.
inline void check_stop(std::size_t turn) {
  if (turn % 65'536 == 65'535) check_stop();
}

}  // namespace batchsim
