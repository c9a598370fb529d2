#include "tables/spool.hpp"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <system_error>

#include "base/parallel.hpp"
#include "base/text.hpp"

namespace batchsim {
namespace {

constexpr std::size_t spool_tail_bytes = 4 << 20;

std::string temporary_folder() {
  const char* folder = std::getenv("TMPDIR");
  return folder != nullptr && *folder != '\0' ? folder : "/tmp";
}

[[noreturn]] void fail_to_spool() {
  const int error = errno;
  throw std::system_error(error, std::generic_category(),
                          "cannot keep a temporary copy of the input in " +
                              quote(temporary_folder()) + ", which TMPDIR sets");
}

}  // namespace

void Descriptor::reset(int number) {
  if (number_ >= 0) close(number_);
  number_ = number;
}

std::size_t Descriptor::read(std::size_t offset, std::span<char> buffer) const {
  std::size_t filled = 0;
  while (filled < buffer.size()) {
    const ssize_t got = pread(number_, &buffer[filled], buffer.size() - filled,
                              static_cast<off_t>(offset + filled));
    if (got < 0) throw std::system_error(errno, std::generic_category(), "cannot read the input");
    if (got == 0) break;
    filled += static_cast<std::size_t>(got);
  }
  return filled;
}

bool may_retry(int descriptor, short events) {
  if (errno != EAGAIN) return errno == EINTR;
  pollfd wanted{descriptor, events, 0};
  return poll(&wanted, 1, -1) >= 0 || errno == EINTR;
}

void Spool::append(std::string_view bytes) {
  tail_ += bytes;
  if (tail_.size() >= spool_tail_bytes) file();
}

std::size_t Spool::read(std::size_t offset, std::span<char> buffer) const {
  const std::size_t filled = offset < stored_ ? file_.read(offset, buffer) : 0;
  if (filled == buffer.size() || offset + filled >= size()) return filled;
  return filled + tail_.copy(&buffer[filled], buffer.size() - filled, offset + filled - stored_);
}

const Descriptor& Spool::file() {
  check_stop();
  if (file_.get() < 0) {
    std::string path = temporary_folder() + "/batchsim-XXXXXX";
    file_.reset(mkostemp(path.data(), O_CLOEXEC));
    if (file_.get() < 0) fail_to_spool();
    unlink(path.c_str());
  }
  for (std::string_view rest = tail_; !rest.empty();) {
    const ssize_t written = write(file_.get(), rest.data(), rest.size());
    if (written < 0 && errno != EINTR) fail_to_spool();
    if (written > 0) rest.remove_prefix(static_cast<std::size_t>(written));
  }
  stored_ += tail_.size();
  tail_.clear();
  return file_;
}

}  // namespace batchsim
