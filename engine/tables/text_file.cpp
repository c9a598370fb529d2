#include "tables/text_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <atomic>

#include "base/error.hpp"
#include "base/parallel.hpp"
#include "base/unicode.hpp"
#include "model/limits.hpp"

namespace batchsim {
namespace {

constexpr int most_text_files_open = 32;
std::atomic<int> text_files = 0;

bool is_inside_a_character(char byte) { return (byte & 0xC0) == 0x80; }

bool holds_utf8(const Descriptor& file, std::size_t length) {
  constexpr std::size_t at_once = 1 << 16;
  constexpr std::size_t longest_rest =
      3;  // Of a character that starts in one part and ends in the next.
  std::atomic<bool> valid = true;
  parallel_for(length / at_once + 1, [&](std::size_t part) {
    if (!valid) return;
    std::string bytes(at_once + longest_rest, '\0');
    bytes.resize(file.read(part * at_once, bytes));
    const auto next_character = [&](std::size_t from) {
      std::size_t at = std::min(from, bytes.size());
      while (at < bytes.size() && at < from + longest_rest && is_inside_a_character(bytes[at]))
        ++at;
      return at;
    };
    const std::size_t first = part == 0 ? 0 : next_character(0);
    if (!valid_utf8(std::string_view(bytes).substr(first, next_character(at_once) - first)))
      valid = false;
  });
  return valid;
}

}  // namespace

TextFile::Ticket::Ticket() : stays_open(++text_files <= most_text_files_open) {}
TextFile::Ticket::~Ticket() { --text_files; }

TextFile::TextFile(std::unique_ptr<ByteStream> bytes, std::string name, KnownEncoding encoding)
    : bytes_(std::move(bytes)),
      name_(std::move(name)),
      unless_utf8_(std::move(encoding.unless_utf8)) {
  in_context(name_, [&] {
    constexpr std::string_view mark = "\uFEFF";
    const std::string_view head = bytes_->peek();
    // The form of Unicode that the bytes show says more than a setting can.
    const auto form = unicode_form_of(head.substr(0, 4096));
    if (const auto known = form ? form : encoding.stated; known && !head.starts_with(mark)) {
      decoder_.emplace(*known);
      keeps_utf8_ = false;
    } else if (const auto declared = declared_encoding(head)) {
      keeps_utf8_ = decoder_.emplace(*declared).is_western();
    }
    const bool marked = form ? Decoder(*form).decode(head.substr(0, 4), false).starts_with(mark)
                             : head.starts_with(mark);
    start_ = marked ? mark.size() : 0;
  });
  if (struct stat status{}; bytes_->file() != nullptr && !decoder_ &&
                            fstat(bytes_->file()->get(), &status) == 0 &&
                            holds_utf8(*bytes_->file(), static_cast<std::size_t>(status.st_size)))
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
  std::string bytes = bytes_->next();
  ended_ = bytes.empty();
  bytes.insert(0, std::exchange(unfinished_line_, {}));
  if (!keeps_utf8_) return spool_.append(decoder_->decode(bytes, ended_));
  // A line that is over the limit is cut between two words, or failing that anywhere.
  const std::size_t end =
      bytes.find_last_of(bytes.size() > limits::record_bytes ? "\r\n,> " : "\r\n") + 1;
  if (!ended_ && (end > 0 || bytes.size() <= limits::record_bytes)) {
    unfinished_line_ = bytes.substr(end);
    bytes.resize(end);
  }
  spool_.append(valid_utf8(bytes) ? bytes : decode_lines(bytes));
}

/// Western files that were joined may have some lines in UTF-8.
std::string TextFile::decode_lines(std::string_view lines) {
  if (!decoder_)
    keeps_utf8_ =
        decoder_.emplace(unless_utf8_ ? *unless_utf8_ : detect_encoding(lines)).is_western();
  if (!keeps_utf8_) return decoder_->decode(lines, ended_);
  std::string text;
  while (!lines.empty()) {
    const std::string_view line =
        lines.substr(0, std::min(lines.size() - 1, lines.find_first_of("\r\n")) + 1);
    text += valid_utf8(line) ? std::string(line) : decoder_->decode(line);
    lines.remove_prefix(line.size());
  }
  return text;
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
  return text;
}

}  // namespace batchsim
