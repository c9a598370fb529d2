#include "tables/formats/xls_records.hpp"

#include <bit>

#include "base/error.hpp"
#include "tables/encoding.hpp"

namespace batchsim {
namespace {

[[noreturn]] void refuse_record() { refuse("the workbook is damaged or cut short"); }

}  // namespace

void XlsRecords::seek(std::size_t offset) { next_ = offset; }

std::uint32_t XlsRecords::next() {
  if (next_ > stream_.size()) refuse_record();
  record_ = stream_.substr(next_);
  if (record_.size() < 4) refuse_record();
  const std::uint32_t type = whole(2);
  const std::size_t length = whole(2);
  record_ = take(length);
  next_ += 4 + length;
  return type;
}

bool XlsRecords::goes_on() const {
  return !record_.empty() || stream_.substr(next_).starts_with(std::string_view("\x3C\0", 2));
}

void XlsRecords::continue_record() {
  constexpr std::uint32_t continuation = 0x3C;
  if (next() != continuation) refuse_record();
}

std::string_view XlsRecords::take(std::size_t bytes) {
  if (bytes > record_.size()) refuse_record();
  const std::string_view taken = record_.substr(0, bytes);
  record_.remove_prefix(bytes);
  return taken;
}

std::uint32_t XlsRecords::whole(std::size_t bytes) {
  std::uint32_t value = 0;
  const std::string_view digits = take(bytes);
  while (bytes-- > 0) value = value << 8 | static_cast<unsigned char>(digits[bytes]);
  return value;
}

double XlsRecords::real() {
  const std::uint64_t low = whole(4);
  return std::bit_cast<double>(low | std::uint64_t{whole(4)} << 32);
}

double XlsRecords::packed_real() {
  const std::uint32_t bits = whole(4);
  const double value = (bits & 2) != 0 ? static_cast<std::int32_t>(bits) >> 2
                                       : std::bit_cast<double>(std::uint64_t{bits & ~3U} << 32);
  return (bits & 1) != 0 ? value / 100 : value;
}

void XlsRecords::skip(std::size_t bytes) {
  for (; bytes > record_.size(); continue_record()) bytes -= record_.size();
  take(bytes);
}

std::string XlsRecords::text(std::size_t length_bytes) {
  if (record_.empty()) continue_record();
  const std::size_t length = whole(length_bytes);
  if (encoding) {
    const std::string_view bytes = take(length);
    return encoding->empty() ? to_utf8(bytes) : Decoder(*encoding).decode(bytes);
  }
  std::uint32_t flags = length == 0 && record_.empty() ? 0 : whole(1);
  const std::size_t runs = (flags & 8) != 0 ? whole(2) : 0;
  const std::size_t phonetic_bytes = (flags & 4) != 0 ? whole(4) : 0;
  std::u16string units;
  while (units.size() < length) {
    if (record_.empty()) {  // Each part says again whether its characters take one byte or two.
      continue_record();
      flags = whole(1);
    }
    units += static_cast<char16_t>(whole(1 + (flags & 1)));
  }
  skip(4 * runs + phonetic_bytes);
  return from_utf16(units);
}

}  // namespace batchsim
