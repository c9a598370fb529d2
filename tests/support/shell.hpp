// Runs the program as a user does, in a folder of its own.
#pragma once

#include <doctest/doctest.h>

#include <filesystem>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

namespace batchsim::test {

using Json = nlohmann::json;

struct Reply {
  int status = 0;
  std::string out;
  std::string err;
};

bool contains(const std::string& text, const std::string& part);
std::string read_file(const std::filesystem::path& path);
std::vector<Json> json_lines(const std::string& text);

/// A temporary folder with links to `scenarios` and `plugins`, and with `batchsim` on the path.
class Shell {
 public:
  Shell();
  Shell(const Shell&) = delete;
  Shell& operator=(const Shell&) = delete;
  ~Shell();

  /// Returns the file's full path.
  std::string write(const std::string& name, const std::string& text) const;
  std::string read(const std::string& name) const { return read_file(folder_ / name); }
  /// The names in the folder, hidden ones too, apart from the links.
  std::vector<std::string> files() const;

  Reply run(const std::string& script) const;
  /// The output of `batchsim ARGUMENTS`, which must succeed.
  std::string out(const std::string& arguments) const;
  Json json(const std::string& arguments) const;
  Json rows(const std::string& arguments) const { return json(arguments).at("results"); }
  /// Checks that `batchsim ARGUMENTS` prints nothing but an error that holds `message`.
  void refuses(const std::string& arguments, const std::string& message, int status = 2) const;

 private:
  std::filesystem::path top_;
  std::filesystem::path folder_;
};

}  // namespace batchsim::test
