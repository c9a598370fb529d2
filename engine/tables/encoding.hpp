// Text in, UTF-8 out.
#pragma once

#include <iconv.h>

#include <memory>
#include <string>
#include <string_view>

namespace batchsim {

/// Converts a stream to UTF-8, piece by piece.
class Decoder {
 public:
  explicit Decoder(const char* encoding);

  /// Appends to `out`. Returns false if the bytes are not valid in the encoding.
  bool decode(std::string_view bytes, std::string& out);
  /// Appends a letter that was held back in case an accent followed. Returns whether the bytes
  /// ended between two characters.
  bool finish(std::string& out);

 private:
  std::unique_ptr<void, int (*)(iconv_t)> converter_;
  std::string carried_;
};

struct Encoding {
  const char* name = nullptr;  ///< For iconv; null for UTF-8 and single-byte code pages.
  std::size_t mark = 0;        ///< The length of the byte-order mark.
};

/// From a file's first bytes. Throws an InputError if they are not text.
Encoding detect_encoding(std::string_view head);

/// The name that iconv has for a label of a web page or of XML, which means what browsers take it
/// to mean. It is empty for Unicode and for Windows-1252, which `to_utf8` reads.
std::string encoding_for_label(std::string_view label);

/// Half of a pair that stands alone becomes U+FFFD.
std::string from_utf16(std::u16string_view units);

/// The text itself if it is valid UTF-8, and otherwise its reading as Windows-1252.
std::string to_utf8(std::string_view text);

}  // namespace batchsim
