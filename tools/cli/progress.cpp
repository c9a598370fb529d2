#include "cli/progress.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cstdio>

namespace batchsim::cli {

using namespace std::chrono_literals;

Progress::Progress()
    : terminal_(isatty(STDERR_FILENO) != 0), next_(std::chrono::steady_clock::now() + 500ms) {}

void Progress::update(std::size_t done, std::size_t total) {
  if (!terminal_) return;
  const std::scoped_lock lock(mutex_);
  if (done == total) return wipe();
  const auto now = std::chrono::steady_clock::now();
  if (now < next_) return;
  next_ = now + 100ms;
  shown_ = true;
  std::fputs(fmt::format("\r{}% done\x1B[K", 100 * done / total).c_str(), stderr);
}

void Progress::wipe() {
  if (shown_) std::fputs("\r\x1B[K", stderr);
  shown_ = false;
}

}  // namespace batchsim::cli
