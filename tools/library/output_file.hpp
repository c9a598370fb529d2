// Where output goes. A file appears whole or not at all.
#pragma once

#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "library/draft_file.hpp"

namespace batchsim::library {

/// A buffered file, or standard output for "-". A failure to write throws std::system_error.
///
/// A regular file is written as a draft, which leaves no trace unless it is published. Devices,
/// pipes and descriptors are written directly.
class OutputFile {
 public:
  explicit OutputFile(const std::string& path);

  void write(std::string_view text);
  /// Makes sure that everything has been stored.
  void finish();
  /// Finishes the file, and replaces the old one in one step, so that a kill cannot leave half of
  /// it. The file may then lose its owner or its other names.
  void publish();

 private:
  friend class Outputs;

  int descriptor() const { return draft_ ? draft_->descriptor() : stream_.get(); }
  void flush();
  void stage();
  void put_in_place();
  [[noreturn]] void fail() const;

  std::string name_;
  std::optional<DraftFile> draft_;
  Descriptor stream_;
  bool in_place_ = false;  // A new file could not have the old one's owner or other names.
  std::string buffer_;
};

/// The outputs of one command. None gets its name before all are complete. A file that is replaced
/// keeps its owner, its mode and its links.
class Outputs {
 public:
  OutputFile& open(const std::string& path) { return files_.emplace_back(path); }
  void publish();

 private:
  std::deque<OutputFile> files_;
};

/// Throws an InputError, before any work is done, if an output could not be written, is an input,
/// or is named twice.
void check_outputs(const std::vector<std::string>& outputs, const std::vector<std::string>& inputs);

/// Turns a closed pipe, a closed descriptor or a file size limit into an error. Call it before any
/// file is opened.
void protect_outputs();

}  // namespace batchsim::library
