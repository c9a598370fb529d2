#include "tables/text_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "model/error.hpp"
#include "model/text.hpp"

namespace batchsim {
namespace {

constexpr unsigned chunk_bytes = 1 << 16;
constexpr std::size_t head_bytes = 4096;

std::string last_error() { return std::generic_category().message(errno); }

[[noreturn]] void fail_to_spool() {
  throw std::system_error(errno, std::generic_category(),
                          "cannot keep a temporary copy of the input");
}

}  // namespace

TextFile::TextFile(const std::string& path)
    : name_(path == "-" ? "standard input" : printable(to_utf8(path))),
      descriptor_(path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
  if (descriptor_ < 0) refuse("{}: cannot open: {}", name_, last_error());
  source_.reset(gzdopen(descriptor_, "rb"));
  if (!source_) throw std::bad_alloc();
  struct stat status {};
  fstat(descriptor_, &status);
  if (S_ISDIR(status.st_mode)) refuse("{}: this is a directory, not a file", name_);

  const std::string first = next_bytes();
  const std::string_view head = std::string_view(first).substr(0, head_bytes);
  const Encoding encoding = in_context(name_, [&] { return detect_encoding(head); });
  if (encoding.name != nullptr) decoder_.emplace(encoding.name);
  if (path != "-" && S_ISREG(status.st_mode) && gzdirect(source_.get()) != 0 && !decoder_) {
    start_ = encoding.mark;
    length_ = static_cast<std::size_t>(status.st_size);
    ended_ = true;
    return;
  }
  spool_.reset(std::tmpfile());
  if (!spool_) fail_to_spool();
  descriptor_ = fileno(spool_.get());
  spool(std::string_view(first).substr(encoding.mark));
}

std::size_t TextFile::read(std::size_t offset, std::span<char> buffer) {
  while (!ended_ && spooled_ < offset + buffer.size()) spool(next_bytes());
  std::size_t filled = 0;
  while (filled < buffer.size()) {
    const ssize_t got = pread(descriptor_, &buffer[filled], buffer.size() - filled,
                              static_cast<off_t>(start_ + offset + filled));
    if (got < 0) refuse("{}: cannot read: {}", name_, last_error());
    if (got == 0) break;
    filled += static_cast<std::size_t>(got);
  }
  return filled;
}

std::string TextFile::next_bytes() {
  std::string bytes(chunk_bytes, '\0');
  const int got = gzread(source_.get(), bytes.data(), chunk_bytes);
  int status = Z_OK;
  gzerror(source_.get(), &status);
  if (status == Z_ERRNO) refuse("{}: cannot read: {}", name_, last_error());
  if (status != Z_OK) refuse("{}: the gzip data is damaged or cut short", name_);
  bytes.resize(static_cast<std::size_t>(got));
  ended_ = bytes.size() < chunk_bytes;
  return bytes;
}

void TextFile::spool(std::string_view bytes) {
  std::string decoded;
  if (decoder_) {
    if (!decoder_->decode(bytes, decoded) || (ended_ && !decoder_->complete())) {
      refuse("{}: the UTF-16 or UTF-32 text is damaged or cut short", name_);
    }
    bytes = decoded;
  }
  if (bytes.empty()) return;
  if (std::fwrite(bytes.data(), bytes.size(), 1, spool_.get()) != 1 ||
      std::fflush(spool_.get()) != 0) {
    fail_to_spool();
  }
  spooled_ += bytes.size();
}

}  // namespace batchsim
