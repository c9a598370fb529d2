// In the README and the manual, a block marked `sh` is run here, and a block marked `text` shows
// part of what the one before it prints. A block marked `bash` is too slow or needs more.
#include <algorithm>
#include <sstream>

#include "model/text.hpp"
#include "support/shell.hpp"

namespace batchsim::test {
namespace {

namespace fs = std::filesystem;

struct Block {
  std::string language;
  std::string text;
};

/// What stands between the fences of a page, with "prose" for the rest.
std::vector<Block> blocks_of(const fs::path& page) {
  std::vector<Block> blocks{{"prose", ""}};
  std::istringstream lines(read_file(page));
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("```")) {
      blocks.push_back({blocks.back().language == "prose" ? line.substr(3) : "prose", ""});
    } else {
      blocks.back().text += line + '\n';
    }
  }
  return blocks;
}

/// Returns how many blocks it ran.
int follow(const fs::path& page, const Shell& shell) {
  int ran = 0;
  Reply reply;
  for (const Block& block : blocks_of(page)) {
    INFO(page.string(), "\n", block.text);
    if (block.language == "sh") {
      reply = shell.run("set -e\ntools/run() { batchsim \"$@\"; }\n" + block.text);
      CHECK_MESSAGE(reply.status == 0, reply.err);
      ++ran;
    } else if (block.language == "text") {
      CHECK_MESSAGE(contains(reply.out, block.text), reply.out);
    }
  }
  return ran;
}

std::vector<fs::path> manual() {
  std::vector<fs::path> pages;
  for (const fs::directory_entry& entry : fs::directory_iterator(SOURCE_DIR "/docs")) {
    if (entry.path().extension() == ".md") pages.push_back(entry.path());
  }
  return pages;
}

bool has_heading(const fs::path& page, const std::string& anchor) {
  std::string text = lower_case(read_file(page));
  std::ranges::replace(text, ' ', '-');
  std::erase(text, '`');
  return contains(text, "#-" + anchor + '\n');
}

void check_link(const fs::path& page, const std::string& link) {
  INFO(page.string(), " links to ", link);
  const std::size_t hash = link.find('#');
  const fs::path target = hash == 0 ? page : page.parent_path() / link.substr(0, hash);
  REQUIRE(fs::exists(target));
  if (hash != std::string::npos) CHECK(has_heading(target, link.substr(hash + 1)));
}

}  // namespace

TEST_CASE("the README's commands print its output and draw its chart") {
  const Shell shell;
  CHECK(follow(SOURCE_DIR "/README.md", shell) > 0);
  CHECK(shell.read("sweep.svg") == read_file(SOURCE_DIR "/docs/sweep.svg"));
}

TEST_CASE("the manual's commands work") {
  int ran = 0;
  for (const fs::path& page : manual()) ran += follow(page, Shell());
  CHECK(ran > 0);
}

TEST_CASE("the links in the README and the manual lead somewhere") {
  std::vector<fs::path> pages = manual();
  pages.emplace_back(SOURCE_DIR "/README.md");
  for (const fs::path& page : pages) {
    const std::string text = read_file(page);
    for (auto at = text.find("]("); at != std::string::npos; at = text.find("](", at + 1)) {
      check_link(page, text.substr(at + 2, text.find(')', at) - at - 2));
    }
  }
}

}  // namespace batchsim::test
