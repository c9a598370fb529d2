#pragma once

#include <optional>
#include <span>
#include <string>

#include "tables/byte_stream.hpp"
#include "tables/encoding.hpp"

namespace batchsim {

/// What is known of a file's encoding before it is read.
struct KnownEncoding {
  std::optional<std::string> stated = {};
  std::optional<std::string> unless_utf8 = {};  ///< This takes the place of the detector's answer.
};

/// The text of a stream, as UTF-8 without a byte-order mark. It can be read more than once: what
/// has to be decoded, or is not in a regular file, is spooled as it is asked for.
class TextFile {
 public:
  TextFile(std::unique_ptr<ByteStream> bytes, std::string name, KnownEncoding encoding = {});

  /// What to call it in messages.
  const std::string& name() const { return name_; }

  /// How many bytes the text has, or 0 if it is spooled. Only if not may threads share it.
  std::size_t length() const { return length_; }

  /// Fills `buffer` from `offset` on. Returns less than its size only at the end of the text.
  std::size_t read(std::size_t offset, std::span<char> buffer);

 private:
  void spool_more();
  std::string decode_lines(std::string_view lines);

  /// Counts the files that are open, so that any number can be read under a limit on those.
  struct Ticket {
    Ticket();
    Ticket(const Ticket&) = delete;
    Ticket& operator=(const Ticket&) = delete;
    ~Ticket();
    bool stays_open;
  };

  Ticket ticket_;
  std::unique_ptr<ByteStream> bytes_;  // Null once it is closed.
  // Set for a regular file, which is then opened for each read.
  std::string path_;
  std::string name_;
  std::size_t start_ = 0;
  std::size_t length_ = 0;
  std::optional<Decoder> decoder_;
  std::optional<std::string> unless_utf8_;
  bool keeps_utf8_ = true;  // Lines that are valid UTF-8 are taken to be that.
  std::string unfinished_line_;
  Spool spool_;
  bool ended_ = false;
};

/// The whole of a small file, such as a scenario, as UTF-8 with line feeds for line ends. Nothing
/// if it has more than `most_bytes`.
std::optional<std::string> read_small_text(const std::string& path, std::size_t most_bytes);
std::optional<std::string> read_small_text(TextFile& file, std::size_t most_bytes);

}  // namespace batchsim
