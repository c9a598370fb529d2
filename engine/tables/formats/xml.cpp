#include "tables/formats/xml.hpp"

#include <expat.h>
#include <utf8proc.h>

#include <charconv>
#include <exception>

#include "base/error.hpp"
#include "base/parallel.hpp"
#include "base/text.hpp"
#include "model/limits.hpp"
#include "tables/encoding.hpp"

namespace batchsim {
namespace {

constexpr int deepest_element = 64;

std::string_view local_name(std::string_view name) { return name.substr(name.find(':') + 1); }

struct XmlParse {
  XmlHandler& handler;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser{XML_ParserCreate(nullptr),
                                                                 XML_ParserFree};
  std::string text = {};
  std::size_t since_tag = 0;  // Bytes since the parser last gave anything, in whole pieces.
  int depth = 0;
  std::exception_ptr error = {};

  /// No exception may pass through the parser, which is C.
  template <class Action>
  static void guard(void* data, Action action) {
    auto& self = *static_cast<XmlParse*>(data);
    try {
      if (!self.error) action(self);
    } catch (...) {
      self.error = std::current_exception();
      XML_StopParser(self.parser.get(), XML_FALSE);
    }
  }

  static void on_start(void* data, const char* name, const char** attributes) {
    guard(data, [&](XmlParse& self) {
      if (++self.depth > deepest_element) refuse("the workbook's XML is nested too deeply");
      self.text.clear();
      self.since_tag = 0;
      self.handler.start(local_name(name), XmlAttributes(attributes));
    });
  }

  static void on_end(void* data, const char* name) {
    guard(data, [&](XmlParse& self) {
      --self.depth;
      if (self.text.size() > limits::record_bytes && local_name(name) != "binary-data")
        refuse("a cell is over the limit of {} bytes", grouped(limits::record_bytes));
      self.handler.end(local_name(name), self.text);
      self.text.clear();
    });
  }

  static void on_text(void* data, const char* text, int length) {
    guard(data, [&](XmlParse& self) {
      const std::string_view piece(text, static_cast<std::size_t>(length));
      if (self.text.size() <= limits::record_bytes) self.text += piece;
      self.since_tag = 0;
      self.handler.text(piece);
    });
  }

  /// Expat knows only Unicode and Latin-1, so it is given the table of any other code page.
  static int on_encoding(void* /*data*/, const char* label, XML_Encoding* encoding) try {
    for (int byte = 0; byte < 256; ++byte) {
      Decoder decoder(has_one_of(lower_case(label), "utf unicode ascii") ? western_encoding
                                                                         : label);
      const std::string text = decoder.decode(std::string(1, static_cast<char>(byte)));
      utf8proc_int32_t point = -1;
      utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data()), std::ssize(text),
                       &point);
      encoding->map[byte] = text.empty() ? -1 : point;
    }
    return XML_STATUS_OK;
  } catch (const std::exception&) {
    return XML_STATUS_ERROR;
  }

  static void on_doctype(void* data, const char* /*name*/, const char* /*system*/,
                         const char* /*id*/, int /*subset*/) {
    guard(data, [](XmlParse&) { refuse("the workbook's XML declares a document type"); });
  }
};

}  // namespace

std::string_view XmlAttributes::operator[](std::string_view name) const {
  for (const char** pair = pairs_; *pair != nullptr; pair += 2) {
    if (local_name(pair[0]) == name) return pair[1];
  }
  return {};
}

std::size_t index_in(std::string_view text) {
  std::uint32_t value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  if (!text.empty() && (error != std::errc() || end != text.end()))
    refuse("the workbook is damaged: {} is no index", quote(text));
  return value;
}

void parse_xml(ByteStream& bytes, XmlHandler& handler) {
  XmlParse parse{handler};
  XML_Parser parser = parse.parser.get();
  if (parser == nullptr) throw std::bad_alloc();
  XML_SetUserData(parser, &parse);
  XML_SetElementHandler(parser, XmlParse::on_start, XmlParse::on_end);
  XML_SetCharacterDataHandler(parser, XmlParse::on_text);
  XML_SetStartDoctypeDeclHandler(parser, XmlParse::on_doctype);
  XML_SetUnknownEncodingHandler(parser, XmlParse::on_encoding, nullptr);
  for (bool last = false; !last;) {
    check_stop();
    const std::string piece = bytes.next();
    last = piece.empty();
    if ((parse.since_tag += piece.size()) > limits::record_bytes)
      refuse("a cell is over the limit of {} bytes", grouped(limits::record_bytes));
    if (XML_Parse(parser, piece.data(), static_cast<int>(piece.size()), last ? 1 : 0) ==
        XML_STATUS_OK)
      continue;
    if (parse.error) std::rethrow_exception(parse.error);
    if (XML_GetErrorCode(parser) == XML_ERROR_UNKNOWN_ENCODING)
      refuse("the workbook's XML is in an encoding that is not read; save it as UTF-8 or .xlsx");
    refuse("the workbook is damaged: {}", XML_ErrorString(XML_GetErrorCode(parser)));
  }
}

}  // namespace batchsim
