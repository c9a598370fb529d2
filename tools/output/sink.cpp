#include "output/sink.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <csignal>
#include <filesystem>
#include <random>
#include <system_error>

#include "model/error.hpp"
#include "model/text.hpp"

namespace batchsim::output {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t buffer_bytes = 1 << 16;

/// The temporary files that exist, for the signal handler.
std::array<std::atomic<const char*>, 8> unfinished{};

void replace_unfinished(const char* from, const char* to) {
  for (auto& slot : unfinished) {
    if (const char* expected = from; slot.compare_exchange_strong(expected, to)) return;
  }
}

extern "C" void clean_up_and_die(int signal) {
  for (const auto& slot : unfinished) {
    if (const char* path = slot.load()) unlink(path);
  }
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

bool is_standard_output(const std::string& path) { return path == "-" || path == "/dev/stdout"; }

bool is_stream(const std::string& path) {
  std::error_code ignored;
  return is_standard_output(path) || path == "/dev/stderr" || fs::is_other(path, ignored);
}

/// Through any links, so that a link stays one.
fs::path resolve(const std::string& path) {
  std::error_code error;
  fs::path resolved = fs::weakly_canonical(fs::absolute(path), error);
  if (error) refuse("cannot write {}: {}", quote(path), error.message());
  return resolved;
}

bool same_file(const std::string& output, const std::string& other) {
  if (is_standard_output(output) && is_standard_output(other)) return true;
  std::error_code ignored;
  return !is_stream(output) && !is_stream(other) &&
         (resolve(output) == resolve(other) || fs::equivalent(output, other, ignored));
}

void check_writable(const std::string& path) {
  if (is_stream(path)) return;
  const fs::path target = resolve(path);
  if (fs::is_directory(target)) refuse("cannot write {}: it is a directory", quote(path));
  if (access(target.parent_path().c_str(), W_OK | X_OK) != 0 ||
      (fs::exists(target) && access(target.c_str(), W_OK) != 0)) {
    refuse("cannot write {}: {}", quote(path), std::generic_category().message(errno));
  }
}

}  // namespace

Sink::Sink(const std::string& path)
    : name_(is_standard_output(path) ? "standard output" : quote(path)) {
  if (is_stream(path)) {
    descriptor_ = is_standard_output(path) ? dup(STDOUT_FILENO)
                                           : ::open(path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
    if (descriptor_ < 0) fail();
    return;
  }
  const fs::path target = resolve(path);
  target_ = target;
  temporary_ =
      target.parent_path() / fmt::format(".batchsim-{}-{:08x}", getpid(), std::random_device()());
  replace_unfinished(nullptr, temporary_.c_str());
  descriptor_ = ::open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (descriptor_ < 0) {
    replace_unfinished(temporary_.c_str(), nullptr);
    fail();
  }
  if (struct stat old{}; stat(target_.c_str(), &old) == 0) fchmod(descriptor_, old.st_mode & 0777);
}

Sink::~Sink() {
  close(descriptor_);
  if (temporary_.empty()) return;
  unlink(temporary_.c_str());
  replace_unfinished(temporary_.c_str(), nullptr);
}

void Sink::write(std::string_view text) {
  buffer_ += text;
  if (buffer_.size() >= buffer_bytes) flush();
}

void Sink::flush() {
  for (std::string_view rest = buffer_; !rest.empty();) {
    const ssize_t written = ::write(descriptor_, rest.data(), rest.size());
    if (written < 0 && errno != EINTR) fail();
    if (written > 0) rest.remove_prefix(static_cast<std::size_t>(written));
  }
  buffer_.clear();
}

void Sink::finish() {
  flush();
  if (!temporary_.empty() && fsync(descriptor_) != 0) fail();
}

void Sink::publish() {
  if (!temporary_.empty() && std::rename(temporary_.c_str(), target_.c_str()) != 0) fail();
}

void Sink::fail() const {
  throw std::system_error(errno, std::generic_category(), "cannot write " + name_);
}

void Outputs::publish() {
  for (Sink& sink : sinks_) sink.finish();
  for (Sink& sink : sinks_) sink.publish();
}

void check_outputs(const std::vector<std::string>& outputs,
                   const std::vector<std::string>& inputs) {
  for (auto output = outputs.begin(); output != outputs.end(); ++output) {
    if (output->empty()) refuse("the name of an output file is empty");
    check_writable(*output);
    const auto is_same = [&](const std::string& other) { return same_file(*output, other); };
    for (const std::string& input : inputs) {
      if (is_same(input == "-" ? "/dev/stdin" : input))
        refuse("the output {} is also an input", quote(*output));
    }
    if (std::any_of(outputs.begin(), output, is_same)) {
      refuse("two outputs go to {}",
             is_standard_output(*output) ? "standard output; give one a file" : quote(*output));
    }
  }
}

void handle_signals() {
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT}) {
    if (std::signal(signal, clean_up_and_die) == SIG_IGN) std::signal(signal, SIG_IGN);
  }
}

}  // namespace batchsim::output
