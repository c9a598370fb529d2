#include "tables/encoding.hpp"

#include <unicode/ucnv.h>
#include <unicode/ucsdet.h>
#include <unicode/unistr.h>

#include <algorithm>
#include <map>

#include "base/error.hpp"
#include "base/text.hpp"

namespace batchsim {
namespace {

/// These names are given to files that use a larger set of characters, which ICU calls otherwise.
std::string widest_encoding(std::string_view label) {
  constexpr auto wider = std::to_array<std::pair<std::string_view, std::string_view>>(
      {{western_encoding, "iso-8859-1 iso8859-1 iso_8859-1 latin1 l1 cp1252 x-user-defined"},
       {"gb18030", "gb2312 gb_2312 gb_2312-80 gbk x-gbk chinese csgb2312"},
       {"windows-949", "euc-kr ks_c_5601-1987 ksc5601 ksc_5601 korean cp949 uhc"},
       {"big5-hkscs", "big5 cn-big5 x-x-big5 csbig5"},
       {"windows-950", "cp950"},
       {"euc-jp", "euc-jp-ms"},
       {"windows-1254", "iso-8859-9 iso8859-9 latin5 l5"},
       {"windows-874", "tis-620 iso-8859-11 cp874 dos-874"}});
  std::string name = lower_case(trim(label));
  if (name.starts_with("x-cp")) name.erase(0, 2);
  for (const auto& [encoding, labels] : wider) {
    if (is_one_of(name, labels)) return std::string(encoding);
  }
  return name;
}

/// How sure ICU is of each encoding, from 0 to 100.
std::map<std::string, int> confidences(std::string_view bytes) {
  UErrorCode status = U_ZERO_ERROR;
  const icu::LocalUCharsetDetectorPointer detector(ucsdet_open(&status));
  ucsdet_setText(detector.getAlias(), bytes.data(), static_cast<std::int32_t>(bytes.size()),
                 &status);
  std::int32_t count = 0;
  const UCharsetMatch** matches = ucsdet_detectAll(detector.getAlias(), &count, &status);
  std::map<std::string, int> found;
  for (std::int32_t i = 0; i < count && matches != nullptr; ++i)
    found.try_emplace(widest_encoding(ucsdet_getName(matches[i], &status)),
                      ucsdet_getConfidence(matches[i], &status));
  return found;
}

constexpr int sure_enough = 25;

}  // namespace

Decoder::Decoder(std::string_view encoding)
    : name_(widest_encoding(encoding)), converter_(nullptr, ucnv_close) {
  UErrorCode status = U_ZERO_ERROR;
  if (!name_.empty()) converter_.reset(ucnv_open(name_.c_str(), &status));
  if (!converter_)
    refuse("unknown encoding {}; give a name such as windows-1251 or shift_jis", quote(encoding));
  ucnv_setToUCallBack(converter_.get(), UCNV_TO_U_CALLBACK_STOP, nullptr, nullptr, nullptr,
                      &status);
}

std::string Decoder::decode(std::string_view bytes, bool last) {
  std::u16string units(2 * bytes.size() + 16, u'\0');
  char16_t* to = units.data();
  const char* from = bytes.empty() ? "" : bytes.data();
  UErrorCode status = U_ZERO_ERROR;
  ucnv_toUnicode(converter_.get(), &to, to + units.size(), &from, from + bytes.size(), nullptr,
                 static_cast<UBool>(last), &status);
  if (U_FAILURE(status) != 0)
    refuse({"orders.encoding", "NAME"}, "the text is damaged or cut short, or is not {}", name_);
  return from_utf16({units.data(), to});
}

std::optional<std::string> unicode_form_of(std::string_view head) {
  UErrorCode status = U_ZERO_ERROR;
  const char* marked =
      head.empty() ? nullptr
                   : ucnv_detectUnicodeSignature(
                         head.data(), static_cast<std::int32_t>(head.size()), nullptr, &status);
  if (marked != nullptr && is_one_of(std::string_view(marked).substr(0, 6), "UTF-16 UTF-32"))
    return marked;
  if (head.starts_with("PAR1")) refuse("this is a Parquet file; the Python package reads those");
  const auto is_control = [](char c) { return static_cast<unsigned char>(c) < '\t'; };
  if (!head.starts_with("%PDF") && std::ranges::none_of(head, is_control)) return std::nullopt;
  for (const auto& [name, confidence] : confidences(head)) {
    if (name.starts_with("utf-16") && confidence >= sure_enough) return name;
  }
  refuse("this is a binary file, not text; export the table as CSV");
}

std::optional<std::string> declared_encoding(std::string_view head) {
  const std::size_t start = head.find_first_not_of(" \t\r\n");
  if (start == std::string_view::npos || head[start] != '<') return std::nullopt;
  const std::string lower = lower_case(head);
  const std::string_view page = lower;
  const auto value_in = [&](std::size_t tag, std::string_view key) {
    std::string_view text = page.substr(tag, page.find('>', tag) - tag);
    const std::size_t at = text.find(key);
    text = text.substr(at == std::string_view::npos ? text.size() : at + key.size());
    text = text.substr(std::min(text.size(), text.find_first_not_of("=\"' ")));
    return text.substr(0, text.find_first_of("\"' ;/"));
  };
  std::string_view label;
  for (std::size_t tag = 0; label.empty() && (tag = page.find('<', tag)) != std::string_view::npos;
       ++tag) {
    if (page.substr(tag).starts_with("<!--")) tag = std::min(page.size(), page.find("-->", tag));
    if (page.substr(tag).starts_with("<meta")) label = value_in(tag, "charset");
  }
  if (label.empty() && page.starts_with("<?xml")) label = value_in(0, "encoding");
  return label.empty() || has_one_of(label, "utf unicode ascii")
             ? std::nullopt
             : std::optional(std::string(label));
}

/// The detector is made for prose. So it is shown only the cells that are not ASCII, and in a few
/// names it has to be clearly surer of another encoding than of the commonest.
std::string detect_encoding(std::string_view text) {
  std::string cells;
  for (std::size_t at = 0, end = 0; at < text.size(); at = end + 1) {
    end = std::min(text.size(), text.find_first_of(",;\t\r\n<>", at));
    if (const std::string_view cell = text.substr(at, end - at); !is_ascii(cell))
      cells.append(cell) += ' ';
  }
  std::map<std::string, int> found = confidences(cells);
  std::pair best(std::string(western_encoding),
                 std::max(sure_enough, 2 * found[std::string(western_encoding)]));
  for (const auto& [name, confidence] : found) {
    if (confidence > best.second && !name.starts_with("utf") && !name.starts_with("ibm"))
      best = {name, confidence};
  }
  return best.first;
}

std::string from_utf16(std::u16string_view units) {
  std::string text;
  return icu::UnicodeString(0, units.data(), static_cast<std::int32_t>(units.size()))
      .toUTF8String(text);
}

std::string to_utf8(std::string_view text) {
  return valid_utf8(text) ? std::string(text) : Decoder(western_encoding).decode(text);
}

}  // namespace batchsim
