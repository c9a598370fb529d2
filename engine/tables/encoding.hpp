// Bytes to UTF-8, through ICU.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

struct UConverter;

namespace batchsim {

/// What spreadsheets in the Americas and western Europe save. It has a character for every byte.
inline constexpr std::string_view western_encoding = "windows-1252";

/// Converts a stream to UTF-8, piece by piece.
class Decoder {
 public:
  /// A name means what browsers take it to mean. Throws an InputError if it is unknown.
  explicit Decoder(std::string_view encoding);

  /// Throws an InputError if the bytes are not valid. Unless they are the `last`, they may end in
  /// the middle of a character.
  std::string decode(std::string_view bytes, bool last = true);
  bool is_western() const { return name_ == western_encoding; }

 private:
  std::string name_;
  std::unique_ptr<UConverter, void (*)(UConverter*)> converter_;
};

/// The form of Unicode that a file's first bytes show, by a byte-order mark or by their zeros.
/// Throws an InputError if they are not text.
std::optional<std::string> unicode_form_of(std::string_view head);

/// The encoding that a web page names in its first bytes, unless that is Unicode or ASCII.
std::optional<std::string> declared_encoding(std::string_view head);

/// The likeliest encoding of text that is not UTF-8.
std::string detect_encoding(std::string_view text);

/// Half of a pair that stands alone becomes U+FFFD.
std::string from_utf16(std::u16string_view units);

/// For text that comes with no word of its encoding, such as an argument or a file's name.
std::string to_utf8(std::string_view text);

}  // namespace batchsim
