#include "library/draft_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <random>

namespace batchsim::library {
namespace {

/// The room is claimed first, so that a full disk cannot stop the copy half way.
bool copy_content(const Descriptor& from, const Descriptor& to) {
  const off_t size = lseek(from.get(), 0, SEEK_END);
  if (to.get() < 0 || (size > 0 && (errno = posix_fallocate(to.get(), 0, size)) != 0)) return false;
  std::string block(1 << 16, '\0');
  for (off_t done = 0; done < size;) {
    const std::size_t bytes = from.read(static_cast<std::size_t>(done), block);
    const ssize_t written = pwrite(to.get(), block.data(), bytes, done);
    if (written <= 0) return false;
    done += written;
  }
  return ftruncate(to.get(), size) == 0 && fsync(to.get()) == 0;
}

/// A process holds a lock on its staged draft, so a draft without a lock has lost its process.
void remove_if_abandoned(const std::filesystem::path& draft) {
  const Descriptor file(::open(draft.c_str(), O_RDWR | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC));
  if (file.get() >= 0 && flock(file.get(), LOCK_EX | LOCK_NB) == 0) unlink(draft.c_str());
}

}  // namespace

DraftFile::~DraftFile() {
  if (!staged_.empty()) unlink(staged_.c_str());
}

bool DraftFile::open() {
#ifdef O_TMPFILE
  file_.reset(::open(target_.parent_path().c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, 0666));
  if (file_.get() >= 0) return true;
#endif
  // Network and FAT file systems cannot make a file without a name.
  const auto name = target_.parent_path() / fmt::format(".batchsim-{:08x}", std::random_device()());
  file_.reset(::open(name.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
  return file_.get() >= 0 && unlink(name.c_str()) == 0;
}

bool DraftFile::stage() {
  const std::size_t target = std::hash<std::string>()(target_.filename());
  for (int rival = 0;; ++rival) {  // Other processes may be writing the same target.
    const auto name = target_.parent_path() / fmt::format(".batchsim-{:x}-{}", target, rival);
    remove_if_abandoned(name);
    if (stage_as(name)) return true;
    if (errno != EEXIST) return false;
  }
}

bool DraftFile::stage_as(const std::filesystem::path& name) {
  flock(file_.get(), LOCK_EX);
  const std::string own = fmt::format("/proc/self/fd/{}", file_.get());
  if (linkat(AT_FDCWD, own.c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) == 0) {
    staged_ = name;
    return true;
  }
  // A file that has had a name cannot get one again, so it is copied.
  const Descriptor copy(::open(name.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0600));
  if (copy.get() < 0) return false;
  staged_ = name;
  flock(copy.get(), LOCK_EX);
  struct stat status {};
  if (fstat(file_.get(), &status) != 0 || !copy_content(file_, copy)) return false;
  std::ignore = fchown(copy.get(), status.st_uid, status.st_gid);
  fchmod(copy.get(), status.st_mode & 0777);
  file_.reset(fcntl(copy.get(), F_DUPFD_CLOEXEC, 0));
  return true;
}

bool DraftFile::replace_target() {
  if (std::rename(staged_.c_str(), target_.c_str()) != 0) return false;
  staged_.clear();
  // The new name is safe only once its folder is on the disk. Some folders cannot be synced.
  const Descriptor folder(
      ::open(target_.parent_path().c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  return folder.get() < 0 || fsync(folder.get()) == 0 || errno == EINVAL || errno == ENOTSUP;
}

bool DraftFile::overwrite_target() {
  return copy_content(file_, Descriptor(::open(target_.c_str(), O_WRONLY | O_CLOEXEC)));
}

}  // namespace batchsim::library
