#include "tables/formats/zip.hpp"

#include <unistd.h>
#include <zip.h>

#include <algorithm>

#include "base/error.hpp"
#include "base/text.hpp"

namespace batchsim {

class MemberBytes final : public ByteStream {
 public:
  MemberBytes(std::shared_ptr<ZipArchive> archive, const std::string& member)
      : archive_(std::move(archive)) {
    zip* const all = archive_->zip_.get();
    zip_stat_t status;
    if (zip_stat_index(all, static_cast<zip_uint64_t>(archive_->index_of(member)), 0, &status) != 0)
      refuse("the archive lacks its part {}", quote(member));
    check_unpacked(left_ = status.size, archive_->most_gibibytes_);
    if (status.encryption_method != ZIP_EM_NONE) refuse("the archive has a password; unpack it");
    file_.reset(zip_fopen_index(all, status.index, 0));
    if (!file_) refuse("cannot unpack {}: {}", quote(member), zip_strerror(all));
  }

 private:
  std::string read_piece() override {
    std::string bytes(piece_bytes, '\0');
    const zip_int64_t got = zip_fread(file_.get(), bytes.data(), bytes.size());
    if (got < 0) refuse("the archive is damaged: {}", zip_file_strerror(file_.get()));
    if (static_cast<zip_uint64_t>(got) > left_)
      refuse("the archive is damaged: a member is larger than it says");
    left_ -= static_cast<zip_uint64_t>(got);
    bytes.resize(static_cast<std::size_t>(got));
    return bytes;
  }

  std::shared_ptr<ZipArchive> archive_;
  std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file_{nullptr, zip_fclose};
  zip_uint64_t left_ = 0;
};

bool is_zip(ByteStream& bytes) {
  return bytes.peek().starts_with("PK\x03\x04") || bytes.peek().starts_with("PK\x05\x06");
}

ZipArchive::ZipArchive(std::unique_ptr<ByteStream> bytes, Count most_gibibytes)
    : bytes_(std::move(bytes)), zip_(nullptr, zip_discard), most_gibibytes_(most_gibibytes) {
  const int copy = dup(as_file(*bytes_, spool_).get());
  zip_.reset(zip_fdopen(copy, 0, nullptr));
  if (zip_) return;
  close(copy);
  refuse("the zip archive or workbook is damaged or cut short");
}

std::vector<std::string> ZipArchive::members() const {
  std::vector<std::string> names;
  for (zip_int64_t i = 0; i < zip_get_num_entries(zip_.get(), 0); ++i) {
    if (const char* name = zip_get_name(zip_.get(), static_cast<zip_uint64_t>(i), 0))
      names.emplace_back(name);
  }
  return names;
}

/// Some programs on Windows write paths with backslashes.
std::int64_t ZipArchive::index_of(std::string member) const {
  const zip_int64_t index = zip_name_locate(zip_.get(), member.c_str(), ZIP_FL_NOCASE);
  std::ranges::replace(member, '/', '\\');
  return index >= 0 ? index : zip_name_locate(zip_.get(), member.c_str(), ZIP_FL_NOCASE);
}

std::string ZipArchive::only_table() const {
  if (has("xl/workbook.bin")) refuse("this is an .xlsb workbook; save it as .xlsx or CSV");
  std::vector<std::string> names;
  for (const std::string& name : members()) {
    const std::string base = lower_case(name.substr(name.rfind('/') + 1));
    // Folders, what a file manager leaves behind, and what explains the table.
    if (base.empty() || base[0] == '.' || name.starts_with("__MACOSX/") || base == "thumbs.db" ||
        base.starts_with("readme") || base.starts_with("licen") || base.ends_with(".pdf"))
      continue;
    names.push_back(name);
  }
  if (names.empty()) refuse("the archive holds no table");
  if (names.size() > 1) {
    refuse("the archive holds {}, such as {} and {}; unpack the one with the orders",
           counted(std::ssize(names), "file"), quote(names[0]), quote(names[1]));
  }
  return names[0];
}

std::unique_ptr<ByteStream> open_member(std::shared_ptr<ZipArchive> archive,
                                        const std::string& member) {
  return std::make_unique<MemberBytes>(std::move(archive), member);
}

}  // namespace batchsim
