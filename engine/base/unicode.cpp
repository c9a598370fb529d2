#include "base/unicode.hpp"

#include <fmt/format.h>
#include <utf8proc.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <memory>

namespace batchsim {
namespace {

const utf8proc_uint8_t* bytes_of(std::string_view text) {
  return reinterpret_cast<const utf8proc_uint8_t*>(text.data());
}

/// Calls `visit(code point, its bytes)`, with -1 for a byte that starts no character.
template <class Visit>
void for_each_character(std::string_view text, Visit visit) {
  while (!text.empty()) {
    utf8proc_int32_t point = 0;
    const auto length = static_cast<std::size_t>(
        std::max<utf8proc_ssize_t>(1, utf8proc_iterate(bytes_of(text), std::ssize(text), &point)));
    visit(point, text.substr(0, length));
    text.remove_prefix(length);
  }
}

std::string mapped(std::string_view text, int options) {
  utf8proc_uint8_t* result = nullptr;
  const utf8proc_ssize_t length =
      utf8proc_map(bytes_of(text), std::ssize(text), &result,
                   static_cast<utf8proc_option_t>(options | UTF8PROC_STABLE | UTF8PROC_COMPOSE));
  const std::unique_ptr<void, void (*)(void*)> owner(result, std::free);
  if (length < 0) return std::string(text);
  return {reinterpret_cast<const char*>(result), static_cast<std::size_t>(length)};
}

bool steers_a_line(int point) {
  return point == 0x061C || point == 0x200E || point == 0x200F ||
         (point >= 0x2028 && point <= 0x202E) || (point >= 0x2066 && point <= 0x2069);
}

}  // namespace

bool is_ascii(std::string_view text) {
  std::uint64_t bits = 0;
  for (std::uint64_t word = 0; text.size() >= sizeof word; text.remove_prefix(sizeof word)) {
    std::memcpy(&word, text.data(), sizeof word);
    bits |= word;
  }
  for (const char c : text) bits |= static_cast<unsigned char>(c);
  return (bits & 0x8080'8080'8080'8080) == 0;
}

bool valid_utf8(std::string_view text) {
  bool valid = true;
  if (!is_ascii(text))
    for_each_character(text, [&](int point, std::string_view) { valid = valid && point >= 0; });
  return valid;
}

std::string composed(std::string_view text) {
  return is_ascii(text) ? std::string(text) : mapped(text, 0);
}

std::string folded(std::string_view text) {
  return is_ascii(text) ? std::string(text)
                        : mapped(text, UTF8PROC_COMPAT | UTF8PROC_CASEFOLD | UTF8PROC_IGNORE);
}

std::string printable(std::string_view text) {
  std::string shown;
  for_each_character(text, [&](int point, std::string_view bytes) {
    if (point == '\n') {
      shown += "\\n";
    } else if (point < ' ' || point == 0x7F) {
      shown += fmt::format("\\x{:02x}", static_cast<unsigned char>(bytes[0]));
    } else if ((point >= 0x80 && point < 0xA0) || steers_a_line(point)) {
      shown += fmt::format("\\u{:04x}", point);
    } else {
      shown += bytes;
    }
  });
  return shown;
}

std::size_t display_width(std::string_view text) {
  std::size_t width = 0;
  for_each_character(text, [&](int point, std::string_view) {
    width += static_cast<std::size_t>(point < 0 ? 1 : utf8proc_charwidth(point));
  });
  return width;
}

std::string shorten(std::string_view text, std::size_t characters) {
  std::size_t cut = 0;
  std::size_t seen = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if ((text[i] & 0xC0) == 0x80) continue;
    if (++seen > characters) return std::string(text.substr(0, cut)) + "…";
    cut = i;
  }
  return std::string(text);
}

}  // namespace batchsim
