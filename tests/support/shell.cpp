#include "support/shell.hpp"

#include <fmt/core.h>
#include <sys/wait.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <sstream>

namespace batchsim::test {

namespace fs = std::filesystem;

bool contains(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}

std::string read_file(const fs::path& path) {
  std::ifstream file(path, std::ios::binary);
  REQUIRE_MESSAGE(file.is_open(), path.string());
  std::ostringstream text;
  text << file.rdbuf();
  return text.str();
}

std::vector<Json> json_lines(const std::string& text) {
  std::vector<Json> values;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) values.push_back(Json::parse(line));
  return values;
}

Shell::Shell() {
  std::string pattern = fs::temp_directory_path() / "batchsim-test-XXXXXX";
  REQUIRE(mkdtemp(pattern.data()) != nullptr);
  top_ = pattern;
  folder_ = top_ / "work";
  fs::create_directory(folder_);
  fs::create_directory_symlink(SOURCE_DIR "/scenarios", folder_ / "scenarios");
  fs::create_directory_symlink(PLUGIN_DIR, folder_ / "plugins");
}

Shell::~Shell() {
  std::error_code ignored;
  fs::remove_all(top_, ignored);
}

std::string Shell::write(const std::string& name, const std::string& text) const {
  const fs::path path = folder_ / name;
  fs::create_directories(path.parent_path());
  std::ofstream(path, std::ios::binary) << text;
  return path;
}

std::vector<std::string> Shell::files() const {
  std::vector<std::string> names;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder_)) {
    if (!entry.is_symlink()) names.push_back(entry.path().filename());
  }
  std::ranges::sort(names);
  return names;
}

Reply Shell::run(const std::string& script) const {
  write("../script", fmt::format("PATH='{}':$PATH\n{}\n", PROGRAM_DIR, script));
  const int status = std::system(
      fmt::format("cd '{}' && bash ../script </dev/null >../out 2>../err", folder_.string())
          .c_str());
  return {WEXITSTATUS(status), read("../out"), read("../err")};
}

std::string Shell::out(const std::string& arguments) const {
  const Reply reply = run("batchsim " + arguments);
  REQUIRE_MESSAGE(reply.status == 0, arguments, "\n", reply.err);
  return reply.out;
}

Json Shell::json(const std::string& arguments) const {
  return Json::parse(out(arguments + " --format json"));
}

void Shell::refuses(const std::string& arguments, const std::string& message, int status) const {
  const Reply reply = run("batchsim " + arguments);
  INFO(arguments, "\nexpected: ", message, "\n", reply.err);
  CHECK(reply.status == status);
  CHECK(reply.out.empty());
  CHECK(contains(reply.err, message));
}

}  // namespace batchsim::test
