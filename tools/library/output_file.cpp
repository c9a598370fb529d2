#include "library/output_file.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <csignal>
#include <filesystem>
#include <mutex>
#include <optional>
#include <system_error>
#include <utility>

#include "base/decimal.hpp"
#include "base/error.hpp"

namespace batchsim::library {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t buffer_bytes = 1 << 16;

/// The signals that end a process, and that it can catch.
constexpr std::array ending_signals{SIGINT,  SIGTERM,   SIGHUP,  SIGQUIT, SIGXCPU,
                                    SIGALRM, SIGVTALRM, SIGUSR1, SIGUSR2};

std::atomic<std::uint64_t> deferred_signals = 0;

extern "C" void defer_signal(int signal) { deferred_signals |= std::uint64_t{1} << signal; }

/// While it lives, those signals wait. Blocking them would not do, since any other thread of the
/// process could still take one.
class DeferredSignals {
 public:
  DeferredSignals() {
    struct sigaction deferring {};
    deferring.sa_handler = defer_signal;
    deferring.sa_flags = SA_RESTART;
    for (std::size_t i = 0; i < ending_signals.size(); ++i)
      sigaction(ending_signals.at(i), &deferring, &before_.at(i));
  }
  DeferredSignals(const DeferredSignals&) = delete;
  DeferredSignals& operator=(const DeferredSignals&) = delete;
  ~DeferredSignals() {
    for (std::size_t i = 0; i < ending_signals.size(); ++i)
      sigaction(ending_signals.at(i), &before_.at(i), nullptr);
    const std::uint64_t came = deferred_signals.exchange(0);
    for (const int signal : ending_signals) {
      if ((came >> signal & 1) != 0) kill(getpid(), signal);
    }
  }

 private:
  static inline std::mutex one_at_a_time;
  std::scoped_lock<std::mutex> lock_{one_at_a_time};
  std::array<struct sigaction, ending_signals.size()> before_{};
};

/// What a name leads to: one of this process's descriptors, or else a path that is no link, whether
/// or not it exists.
struct Destination {
  std::optional<int> descriptor = {};
  fs::path path = {};
  std::optional<struct stat> status = {};

  /// Whether it is written directly.
  bool is_stream() const {
    return descriptor || (status && !S_ISREG(status->st_mode) && !S_ISDIR(status->st_mode));
  }
};

Destination find_destination(const std::string& name, int dash) {
  Destination found{name == "-" ? std::optional(dash) : std::nullopt, fs::absolute(name)};
  std::error_code error;
  for (int links = 0; !found.descriptor; ++links) {
    const fs::path folder = fs::weakly_canonical(found.path.parent_path(), error);
    const std::string last = found.path.filename();
    found.path = folder / last;
    const ShortDecimal number = read_short_decimal(last);
    if (number.valid && last.size() < 9 &&
        (folder == "/dev/fd" || folder == fmt::format("/proc/{}/fd", getpid()))) {
      found.descriptor = static_cast<int>(number.digits);
    } else if (links < 40 && fs::is_symlink(found.path, error)) {
      found.path = folder / fs::read_symlink(found.path, error);
    } else {
      break;
    }
  }
  struct stat status {};
  if ((found.descriptor ? fstat(*found.descriptor, &status) : stat(found.path.c_str(), &status)) ==
      0)
    found.status = status;
  return found;
}

/// Two streams may share a terminal or /dev/null. Only standard output is promised to one alone.
bool same_file(const Destination& a, const Destination& b) {
  if (a.descriptor == STDOUT_FILENO && b.descriptor == STDOUT_FILENO) return true;
  if (!a.status || !b.status) return !a.descriptor && !b.descriptor && a.path == b.path;
  return S_ISREG(a.status->st_mode) && a.status->st_dev == b.status->st_dev &&
         a.status->st_ino == b.status->st_ino;
}

std::string output_title(const std::string& name) {
  return name == "-" ? "standard output" : quote(name);
}

void check_writable(const std::string& name, const Destination& to) {
  if (to.descriptor) {
    const int flags = fcntl(*to.descriptor, F_GETFL);
    if (flags < 0 || (flags & O_ACCMODE) == O_RDONLY)
      throw std::system_error(EBADF, std::generic_category(), "cannot write " + output_title(name));
  }
  if (to.is_stream()) return;
  std::error_code ignored;
  if (to.status && S_ISDIR(to.status->st_mode))
    refuse("cannot write {}: it is a directory", quote(name));
  if (fs::is_symlink(to.path, ignored))
    refuse("cannot write {}: its links run in a circle", quote(name));
  if (access(to.path.parent_path().c_str(), W_OK | X_OK) != 0 ||
      (to.status && access(to.path.c_str(), W_OK) != 0))
    refuse("cannot write {}: {}", quote(name), std::generic_category().message(errno));
}

}  // namespace

OutputFile::OutputFile(const std::string& path) : name_(output_title(path)) {
  const Destination to = find_destination(path, STDOUT_FILENO);
  if (to.is_stream()) {
    stream_.reset(to.descriptor ? dup(*to.descriptor)
                                : ::open(to.path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC));
    if (stream_.get() < 0) fail();
    return;
  }
  if (!draft_.emplace(to.path).open()) fail();
  if (!to.status) return;
  in_place_ =
      fchown(descriptor(), to.status->st_uid, to.status->st_gid) != 0 || to.status->st_nlink > 1;
  fchmod(descriptor(), to.status->st_mode & 0777);
}

void OutputFile::write(std::string_view text) {
  buffer_ += text;
  if (buffer_.size() >= buffer_bytes) flush();
}

void OutputFile::flush() {
  for (std::string_view rest = buffer_; !rest.empty();) {
    const ssize_t written = ::write(descriptor(), rest.data(), rest.size());
    if (written < 0 && !may_retry(descriptor(), POLLOUT)) fail();
    if (written > 0) rest.remove_prefix(static_cast<std::size_t>(written));
  }
  buffer_.clear();
}

void OutputFile::finish() {
  flush();
  if (draft_ && fsync(descriptor()) != 0) fail();
}

void OutputFile::stage() {
  if (draft_ && !in_place_ && !draft_->stage()) fail();
}

void OutputFile::put_in_place() {
  if (draft_ && !(in_place_ ? draft_->overwrite_target() : draft_->replace_target())) fail();
}

void OutputFile::publish() {
  in_place_ = false;
  finish();
  const DeferredSignals no_stop_half_way;
  stage();
  put_in_place();
}

void OutputFile::fail() const {
  throw std::system_error(errno, std::generic_category(), "cannot write " + name_);
}

void Outputs::publish() {
  for (OutputFile& file : files_) file.finish();
  if (files_.empty()) return;
  const DeferredSignals no_stop_half_way;
  for (OutputFile& file : files_) file.stage();
  for (OutputFile& file : files_) file.put_in_place();
  files_.clear();
}

void check_outputs(const std::vector<std::string>& outputs,
                   const std::vector<std::string>& inputs) {
  std::vector<Destination> taken;
  for (const std::string& output : outputs) {
    if (output.empty()) refuse("the name of an output file is empty");
    const Destination to = find_destination(output, STDOUT_FILENO);
    check_writable(output, to);
    for (const std::string& input : inputs) {
      if (same_file(to, find_destination(input, STDIN_FILENO)))
        refuse("the output {} is also an input", output_title(output));
    }
    for (const Destination& other : taken) {
      // Standard output and standard error may well be sent to one file, and both then add to it.
      if (same_file(to, other) &&
          (!to.descriptor || !other.descriptor || to.descriptor == other.descriptor))
        refuse("two outputs go to {}; give each its own file", output_title(output));
    }
    taken.push_back(to);
  }
}

void protect_outputs() {
  for (int standard = 0; standard < 3; ++standard) {  // Else the next file would take its number.
    if (fcntl(standard, F_GETFD) < 0) ::open("/dev/null", O_RDONLY);
  }
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
}

}  // namespace batchsim::library
