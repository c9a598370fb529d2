#include "tables/byte_stream.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include <cerrno>
#include <system_error>
#include <utility>

#include "base/error.hpp"
#include "base/text.hpp"
#include "tables/encoding.hpp"

namespace batchsim {
namespace {

std::string last_error() { return std::generic_category().message(errno); }

class FileBytes final : public ByteStream {
 public:
  explicit FileBytes(const std::string& path)
      : file_(path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC)),
        path_(path) {
    if (file_.get() < 0) refuse("cannot open: {}", last_error());
    struct stat status {};
    fstat(file_.get(), &status);
    if (S_ISDIR(status.st_mode)) refuse("this is a directory, not a file");
    regular_ = path != "-" && S_ISREG(status.st_mode) && status.st_size > 0;
  }

  const Descriptor* file() const override { return regular_ ? &file_ : nullptr; }
  std::string path() const override { return path_; }

 private:
  std::string read_piece() override {
    std::string bytes(piece_bytes, '\0');
    std::size_t filled = 0;
    for (ssize_t got = 1; got != 0 && filled < bytes.size();) {
      got = read(file_.get(), &bytes[filled], bytes.size() - filled);
      if (got < 0 && !may_retry(file_.get(), POLLIN)) refuse("cannot read: {}", last_error());
      if (got > 0) filled += static_cast<std::size_t>(got);
    }
    bytes.resize(filled);
    return bytes;
  }

  Descriptor file_;
  std::string path_;
  bool regular_ = false;
};

/// zlib's own file functions pass over whatever follows the last member, so this inflates by hand.
class GzipBytes final : public ByteStream {
 public:
  GzipBytes(std::unique_ptr<ByteStream> packed, Count most_gibibytes)
      : packed_(std::move(packed)), most_gibibytes_(most_gibibytes) {
    if (inflateInit2(&stream_, 16 + MAX_WBITS) != Z_OK) throw std::bad_alloc();
  }
  GzipBytes(const GzipBytes&) = delete;
  GzipBytes& operator=(const GzipBytes&) = delete;
  ~GzipBytes() override { inflateEnd(&stream_); }

 private:
  std::string read_piece() override {
    std::string bytes(piece_bytes, '\0');
    stream_.next_out = reinterpret_cast<Bytef*>(bytes.data());
    stream_.avail_out = piece_bytes;
    while (stream_.avail_out > 0 && (!between_members_ || start_member())) {
      refill();
      const int status = inflate(&stream_, Z_NO_FLUSH);
      between_members_ = status == Z_STREAM_END;
      if (status != Z_OK && !between_members_) refuse("the gzip data is damaged or cut short");
    }
    bytes.resize(piece_bytes - stream_.avail_out);
    check_unpacked(unpacked_ += std::ssize(bytes), most_gibibytes_);
    return bytes;
  }

  bool refill() {
    if (stream_.avail_in > 0) return true;
    input_ = packed_->next();
    stream_.next_in = reinterpret_cast<Bytef*>(input_.data());
    stream_.avail_in = static_cast<uInt>(input_.size());
    return !input_.empty();
  }

  /// Padding and line ends after a member hold nothing that could be lost.
  bool start_member() {
    for (; refill(); ++stream_.next_in, --stream_.avail_in) {
      const Bytef byte = *stream_.next_in;
      if (byte == 0x1F) return inflateReset(&stream_) == Z_OK;
      if (byte != 0 && byte != '\n' && byte != '\r')
        refuse("other data follows the end of the gzip data; were plain rows appended to it?");
    }
    return false;
  }

  std::unique_ptr<ByteStream> packed_;
  Count most_gibibytes_;
  Count unpacked_ = 0;
  z_stream stream_{};
  std::string input_;
  bool between_members_ = false;
};

}  // namespace

std::string ByteStream::next() { return ahead_.empty() ? read_piece() : std::exchange(ahead_, {}); }

const std::string& ByteStream::peek() { return ahead_ = next(); }

std::unique_ptr<ByteStream> open_bytes(const std::string& path) {
  return std::make_unique<FileBytes>(path);
}

const Descriptor& as_file(ByteStream& bytes, Spool& spool) {
  if (bytes.file() != nullptr) return *bytes.file();
  for (std::string piece; !(piece = bytes.next()).empty();) spool.append(piece);
  return spool.file();
}

std::string file_title(const std::string& path) {
  return path == "-" ? "standard input" : printable(to_utf8(path));
}

std::unique_ptr<ByteStream> without_gzip(std::unique_ptr<ByteStream> bytes, Count most_gibibytes) {
  if (!bytes->peek().starts_with("\x1F\x8B")) return bytes;
  return std::make_unique<GzipBytes>(std::move(bytes), most_gibibytes);
}

void check_unpacked(Wide bytes, Count most_gibibytes) {
  if (bytes > Wide{most_gibibytes} << 30) {
    refuse({"orders.unpacked_limit", "GIB"}, "unpacked, it is over the limit of {} GiB",
           most_gibibytes);
  }
}

}  // namespace batchsim
