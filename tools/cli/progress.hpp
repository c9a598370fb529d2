#pragma once

#include <chrono>
#include <mutex>

namespace batchsim::cli {

/// A line on standard error that counts finished runs. It appears only on a terminal, only once the
/// work has taken a while, and is wiped at the end.
class Progress {
 public:
  Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress() { wipe(); }

  /// Safe to call from any thread.
  void update(std::size_t done, std::size_t total);

 private:
  void wipe();

  bool terminal_;
  std::mutex mutex_;
  std::chrono::steady_clock::time_point next_;
  bool shown_ = false;
};

}  // namespace batchsim::cli
