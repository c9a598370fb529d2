#include "base/parallel.hpp"

#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <utility>

#include "base/cpu_quota.hpp"
#include "batchsim/errors.hpp"

namespace batchsim {
namespace {

thread_local const std::atomic<bool>* stop_flag = nullptr;
thread_local void (*stop_poll)() = nullptr;

class StopScope {
 public:
  explicit StopScope(const std::atomic<bool>* flag) : outer_(std::exchange(stop_flag, flag)) {}
  StopScope(const StopScope&) = delete;
  StopScope& operator=(const StopScope&) = delete;
  ~StopScope() { stop_flag = outer_; }

 private:
  const std::atomic<bool>* outer_;
};

}  // namespace

int available_cores() {
  static const int cores =
      std::min(tbb::info::default_concurrency(), cpu_quota("/proc/self/cgroup", "/sys/fs/cgroup"));
  return cores;
}

void with_threads(int jobs, const std::atomic<bool>* stop, const std::function<void()>& work) {
  const int threads =
      jobs == 0 ? available_cores() : std::min(jobs, tbb::info::default_concurrency());
  tbb::task_arena(threads).execute([&] {
    const StopScope scope(stop);
    work();
  });
}

void parallel_for(std::size_t size, const std::function<void(std::size_t)>& body) {
  const auto turn = [&body, flag = stop_flag](std::size_t index) {
    const StopScope scope(flag);
    check_stop();
    body(index);
  };
  if (size == 1) return turn(0);
  tbb::task_group_context group;
  tbb::this_task_arena::isolate(
      [&] { tbb::parallel_for(std::size_t{0}, size, turn, tbb::simple_partitioner(), group); });
  // An error in a loop around this one cuts it short without a word. That error is the one
  // reported.
  if (group.is_group_execution_cancelled()) throw Cancelled();
}

StopPoll::StopPoll(void (*poll)()) : outer_(std::exchange(stop_poll, poll)) {}
StopPoll::~StopPoll() { stop_poll = outer_; }

void check_stop() {
  if (stop_poll != nullptr) stop_poll();
  if (stop_flag != nullptr && stop_flag->load(std::memory_order_relaxed)) throw Cancelled();
}

}  // namespace batchsim
