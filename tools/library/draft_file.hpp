// The new content of a file, until it is complete.
#pragma once

#include <filesystem>

#include "tables/spool.hpp"

namespace batchsim::library {

/// A draft has no name while it is written, so a process that is killed leaves nothing behind. It
/// has a hidden name only between `stage` and `replace_target`. If the process is killed just then,
/// the next draft for the same target removes that file.
///
/// A function that fails returns false, and `errno` has the cause.
class DraftFile {
 public:
  explicit DraftFile(std::filesystem::path target) : target_(std::move(target)) {}
  ~DraftFile();

  bool open();
  int descriptor() const { return file_.get(); }

  bool stage();
  /// Renames the staged draft, so that the target changes in one step.
  bool replace_target();
  /// Copies the draft into the target, which so keeps its owner and its other names.
  bool overwrite_target();

 private:
  bool stage_as(const std::filesystem::path& name);

  std::filesystem::path target_;
  std::filesystem::path staged_;
  Descriptor file_;
};

}  // namespace batchsim::library
