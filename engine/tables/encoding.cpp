#include "tables/encoding.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>

#include <utf8proc.h>

#include "base/error.hpp"
#include "base/text.hpp"

namespace batchsim {
namespace {

using namespace std::string_view_literals;

iconv_t open_converter(const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    refuse("unknown encoding {}; 'iconv --list' shows those that this system has", quote(encoding));
  }
  return converter;
}

/// Latin text in UTF-16 has a zero in every other byte.
bool zeros_at(std::string_view head, std::size_t parity) {
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < head.size(); ++i) zeros.at(i % 2) += head[i] == '\0' ? 1U : 0U;
  return zeros.at(parity) > head.size() / 4 && zeros.at(1 - parity) <= head.size() / 64;
}

}  // namespace

Decoder::Decoder(const char* encoding) : converter_(open_converter(encoding), iconv_close) {}

bool Decoder::decode(std::string_view bytes, std::string& out) {
  carried_ += bytes;
  char* from = carried_.data();
  std::size_t left = carried_.size();
  std::size_t room = 4 * left + 16;
  out.resize(out.size() + room);
  char* to = out.data() + out.size() - room;
  const bool valid =
      iconv(converter_.get(), &from, &left, &to, &room) != SIZE_MAX || errno == EINVAL;
  out.resize(out.size() - room);
  carried_.erase(0, carried_.size() - left);
  return valid;
}

bool Decoder::finish(std::string& out) {
  std::array<char, 16> held{};
  char* to = held.data();
  std::size_t room = held.size();
  iconv(converter_.get(), nullptr, nullptr, &to, &room);
  out.append(held.data(), to);
  return carried_.empty();
}

std::string encoding_for_label(std::string_view label) {
  constexpr auto wider = std::to_array<std::pair<std::string_view, std::string_view>>(
      {{"",
        "iso-8859-1 iso8859-1 iso_8859-1 latin1 l1 windows-1252 cp1252 x-cp1252 x-user-defined"},
       {"CP932", "shift_jis shift-jis sjis x-sjis ms_kanji ms932 windows-31j csshiftjis"},
       {"EUC-JP-MS", "euc-jp x-euc-jp"},
       {"GB18030", "gb2312 gb_2312 gb_2312-80 gbk x-gbk chinese csgb2312"},
       {"CP949", "euc-kr ks_c_5601-1987 ksc5601 ksc_5601 korean windows-949"},
       {"BIG5-HKSCS", "big5 cn-big5 x-x-big5 csbig5"},
       {"CP1254", "iso-8859-9 iso8859-9 latin5 l5 x-cp1254"},
       {"CP874", "tis-620 iso-8859-11 windows-874 dos-874"},
       {"ISO-8859-8", "iso-8859-8-i logical visual"},
       {"MACINTOSH", "mac x-mac-roman"},
       {"MAC-CYRILLIC", "x-mac-cyrillic x-mac-ukrainian"},
       {"KOI8-R", "koi koi8 koi8_r"}});
  const std::string name = lower_case(trim(label));
  if (has_one_of(name, "utf unicode ascii")) return "";
  for (const auto& [encoding, labels] : wider) {
    if (is_one_of(name, labels)) return std::string(encoding);
  }
  return name.starts_with("x-cp") ? name.substr(2) : name;
}

Encoding detect_encoding(std::string_view head) {
  if (head.starts_with("\xFF\xFE\0\0"sv)) return {"UTF-32LE", 4};
  if (head.starts_with("\0\0\xFE\xFF"sv)) return {"UTF-32BE", 4};
  if (head.starts_with("\xFF\xFE")) return {"UTF-16LE", 2};
  if (head.starts_with("\xFE\xFF")) return {"UTF-16BE", 2};
  if (head.starts_with("PAR1")) refuse("this is a Parquet file; the Python package reads those");
  if (zeros_at(head, 1)) return {"UTF-16LE", 0};
  if (zeros_at(head, 0)) return {"UTF-16BE", 0};
  const auto control = [](char c) { return static_cast<unsigned char>(c) < '\t'; };
  if (head.starts_with("%PDF") || std::ranges::any_of(head, control)) {
    refuse("this is a binary file, not text; export the table as CSV");
  }
  return {nullptr, head.starts_with("\xEF\xBB\xBF") ? 3U : 0U};
}

std::string from_utf16(std::u16string_view units) {
  std::string text;
  for (std::size_t i = 0; i < units.size(); ++i) {
    utf8proc_int32_t point = units[i];
    if (point >> 10 == 0x36 && i + 1 < units.size() && units[i + 1] >> 10 == 0x37)
      point = 0x10000 + ((point & 0x3FF) << 10) + (units[++i] & 0x3FF);
    std::array<utf8proc_uint8_t, 4> bytes{};
    const utf8proc_ssize_t length =
        utf8proc_encode_char(point >> 11 == 0x1B ? 0xFFFD : point, bytes.data());
    text.append(bytes.begin(), bytes.begin() + length);
  }
  return text;
}

std::string to_utf8(std::string_view text) {
  if (valid_utf8(text)) return std::string(text);
  std::string converted;
  if (Decoder("WINDOWS-1252").decode(text, converted)) return converted;
  converted.clear();  // Five bytes are unassigned there. Latin-1 keeps such names distinct.
  Decoder("ISO-8859-1").decode(text, converted);
  return converted;
}

}  // namespace batchsim
