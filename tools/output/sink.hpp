// Where output goes. A file appears whole or not at all.
#pragma once

#include <deque>
#include <string>
#include <string_view>
#include <vector>

namespace batchsim::output {

/// A buffered file, or standard output for "-". A failure to write throws std::system_error.
///
/// A regular file is written under a temporary name, which goes away unless `publish` is reached,
/// even if a signal ends the process. Devices and pipes are written directly.
class Sink {
 public:
  explicit Sink(const std::string& path);
  Sink(const Sink&) = delete;
  Sink& operator=(const Sink&) = delete;
  ~Sink();

  void write(std::string_view text);
  /// Makes sure that everything has been stored.
  void finish();
  void publish();

 private:
  void flush();
  [[noreturn]] void fail() const;

  std::string name_;
  std::string target_;
  std::string temporary_;
  int descriptor_ = -1;
  std::string buffer_;
};

/// The outputs of one command. None gets its name before all are complete.
class Outputs {
 public:
  Sink& open(const std::string& path) { return sinks_.emplace_back(path); }
  void publish();

 private:
  std::deque<Sink> sinks_;
};

/// Throws an InputError, before any work is done, if an output could not be written, is an input,
/// or is named twice.
void check_outputs(const std::vector<std::string>& outputs, const std::vector<std::string>& inputs);

/// Turns a closed pipe or a file size limit into an error, and cleans up on an interrupt.
void handle_signals();

}  // namespace batchsim::output
