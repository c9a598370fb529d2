#include "ui/workspace.hpp"

#include <boost/algorithm/string/erase.hpp>
#include <cstdlib>
#include <fstream>

#include "base/text.hpp"
#include "library/output_file.hpp"
#include "library/query.hpp"
#include "scenario/scenario_file.hpp"
#include "ui/built_in.hpp"

namespace batchsim::ui {

namespace fs = std::filesystem;

namespace {

bool holds(const fs::path& path, std::string_view bytes) {
  std::ifstream file(path, std::ios::binary);
  return std::equal(bytes.begin(), bytes.end(), std::istreambuf_iterator<char>(file), {});
}

}  // namespace

Workspace::Workspace(const std::string& file) {
  if (!file.empty() && !fs::is_regular_file(file))
    refuse("{}: there is no such file", printable(file));
  const fs::path named = file.empty() ? fs::path() : fs::absolute(file);
  if (is_scenario(file)) {
    first_file_ = named.string();
    for (const std::string& input : library::inputs_of(load_scenario(first_file_), {}))
      allowed_.insert(input);
  }
  std::string pattern = (fs::absolute(fs::temp_directory_path()) / "batchsim-XXXXXX").string();
  if (mkdtemp(pattern.data()) == nullptr)
    throw std::system_error(errno, std::generic_category(), "cannot make a folder for uploads");
  fs::current_path(folder_ = fs::canonical(pattern));
  setenv("TMPDIR", folder_.parent_path().c_str(), 1);  // A relative one would now lead nowhere.
  for (const auto& [name, bytes] : examples()) store(name, bytes);
  if (file.empty() || is_scenario(file)) return;
  first_file_ = store(named.filename().string(), "");
  fs::remove(first_file_);
  fs::create_symlink(named, first_file_);
}

Workspace::~Workspace() {
  std::error_code ignored;
  fs::current_path(earlier_, ignored);
  fs::remove_all(folder_, ignored);
}

std::string Workspace::store(std::string_view name, std::string_view bytes) {
  constexpr std::size_t longest = 200;
  std::string own = printable(name.substr(name.find_last_of("/\\") + 1));
  own.erase(0, own.find_first_not_of(".-"));
  if (own.empty() || own.size() > longest) refuse("{} cannot be the name of a file", quote(name));
  const std::scoped_lock lock(mutex_);
  // Another tab may be working on a file of that name.
  const std::string wanted = own;
  for (int copy = 2; allowed_.contains(own); ++copy) {
    if (holds(folder_ / own, bytes)) return own;
    own = std::string(wanted).insert(std::min(wanted.find('.'), wanted.size()),
                                     fmt::format("-{}", copy));
  }
  library::OutputFile file((folder_ / own).string());
  file.write(bytes);
  file.publish();
  allowed_.insert(own);
  return own;
}

void Workspace::check(const std::string& path) const {
  const std::scoped_lock lock(mutex_);
  if (!allowed_.contains(path))
    refuse(
        "{} has not been uploaded; the page reads no other file, so upload it and use its plain "
        "name",
        quote(path));
}

std::string Workspace::without_the_folder(std::string text) const {
  boost::erase_all(text, folder_.string() + "/");
  return text;
}

}  // namespace batchsim::ui
