// The files that the page may have read: those that were uploaded, built in, or named on the
// command line.
#pragma once

#include <filesystem>
#include <mutex>
#include <set>
#include <string>
#include <vector>

namespace batchsim::ui {

/// A private folder, which is the working folder while it lives. So an upload goes by its own name.
class Workspace {
 public:
  /// `file` is a table or a scenario, or empty. The files that such a scenario names are allowed
  /// too.
  explicit Workspace(const std::string& file);
  Workspace(const Workspace&) = delete;
  Workspace& operator=(const Workspace&) = delete;
  ~Workspace();

  /// What the page calls the file of the command line; empty if there is none.
  const std::string& first_file() const { return first_file_; }
  /// Returns the name that it goes by. That is another one, if a different file has the name.
  std::string store(std::string_view name, std::string_view bytes);
  /// Throws an InputError for a path that is not one of its own.
  void check(const std::string& path) const;
  /// With its own paths cut down to their names, as they are on the user's side.
  std::string without_the_folder(std::string text) const;

 private:
  std::filesystem::path earlier_ = std::filesystem::current_path();
  std::filesystem::path folder_;
  std::string first_file_;
  mutable std::mutex mutex_;
  std::set<std::string> allowed_;
};

}  // namespace batchsim::ui
