#pragma once

#include <zlib.h>

#include <cstdio>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "tables/encoding.hpp"

namespace batchsim {

/// The text of a file or a pipe, with gzip, UTF-16 and a byte-order mark undone. It can be read
/// more than once: what has to be decoded, or comes from a pipe, is kept in a temporary file.
class TextFile {
 public:
  /// "-" is standard input.
  explicit TextFile(const std::string& path);

  /// What to call it in messages.
  const std::string& name() const { return name_; }

  /// About how many bytes the text has, or 0 if only reading it can tell.
  std::size_t length() const { return length_; }

  /// Fills `buffer` from `offset` on. Returns less than its size only at the end of the text.
  std::size_t read(std::size_t offset, std::span<char> buffer);

 private:
  std::string next_bytes();
  void spool(std::string_view bytes);

  std::string name_;
  int descriptor_ = -1;  // Of the text: the file itself, or the spool.
  std::size_t start_ = 0;
  std::size_t length_ = 0;
  std::unique_ptr<gzFile_s, int (*)(gzFile)> source_{nullptr, gzclose};
  std::optional<Decoder> decoder_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> spool_{nullptr, std::fclose};
  std::size_t spooled_ = 0;
  bool ended_ = false;
};

}  // namespace batchsim
