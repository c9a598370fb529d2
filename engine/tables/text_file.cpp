#include "tables/text_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <atomic>

#include "base/error.hpp"
#include "model/limits.hpp"

namespace batchsim {
namespace {

constexpr int most_text_files_open = 32;
std::atomic<int> text_files = 0;

}  // namespace

TextFile::Ticket::Ticket() : stays_open(++text_files <= most_text_files_open) {}
TextFile::Ticket::~Ticket() { --text_files; }

TextFile::TextFile(std::unique_ptr<ByteStream> bytes, std::string name,
                   const std::optional<std::string>& encoding)
    : bytes_(std::move(bytes)), name_(std::move(name)) {
  in_context(name_, [&] {
    const Encoding found = detect_encoding(std::string_view(bytes_->peek()).substr(0, 4096));
    // A byte-order mark says more than a setting can.
    const char* chosen = encoding && found.mark == 0 ? encoding->c_str() : found.name;
    if (chosen != nullptr) decoder_.emplace((encoding_ = chosen).c_str());
    start_ = found.mark > 0 && decoder_ ? 3 : found.mark;  // Any mark has 3 bytes once decoded.
  });
  struct stat status {};
  if (bytes_->file() != nullptr && !decoder_ && fstat(bytes_->file()->get(), &status) == 0)
    length_ = static_cast<std::size_t>(status.st_size) - start_;
  if (ticket_.stays_open) return;
  if (length_ > 0) path_ = bytes_->path();
  while (length_ == 0 && !ended_) in_context(name_, [&] { spool_more(); });
  bytes_.reset();
}

std::size_t TextFile::read(std::size_t offset, std::span<char> buffer) {
  if (length_ > 0 && bytes_) return bytes_->file()->read(start_ + offset, buffer);
  if (length_ > 0)
    return Descriptor(open(path_.c_str(), O_RDONLY | O_CLOEXEC)).read(start_ + offset, buffer);
  while (!ended_ && spool_.size() < start_ + offset + buffer.size())
    in_context(name_, [&] { spool_more(); });
  return spool_.read(start_ + offset, buffer);
}

void TextFile::spool_more() {
  const std::string bytes = bytes_->next();
  if (decoder_) {
    std::string decoded;
    if (!decoder_->decode(bytes, decoded) || (bytes.empty() && !decoder_->finish(decoded)))
      refuse("the text is damaged or cut short, or is not {}", encoding_);
    spool_.append(decoded);
  } else {
    spool_.append(bytes);
  }
  ended_ = bytes.empty();
}

std::optional<std::string> read_small_text(const std::string& path, std::size_t most_bytes) {
  const std::string name = file_title(path);
  TextFile file(
      in_context(name, [&] { return without_gzip(open_bytes(path), limits::unpacked_gibibytes); }),
      name);
  return read_small_text(file, most_bytes);
}

std::optional<std::string> read_small_text(TextFile& file, std::size_t most_bytes) {
  std::string text(most_bytes + 1, '\0');
  text.resize(file.read(0, text));
  if (text.size() > most_bytes) return std::nullopt;
  if (text.find('\n') == std::string::npos) std::ranges::replace(text, '\r', '\n');
  return to_utf8(text);
}

}  // namespace batchsim
