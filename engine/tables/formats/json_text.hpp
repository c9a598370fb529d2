// How the JSON parser reads a file.
#pragma once

#include <nlohmann/json.hpp>

#include "base/error.hpp"
#include "base/text.hpp"
#include "model/limits.hpp"
#include "tables/text_file.hpp"

namespace batchsim {

inline constexpr std::size_t deepest_json_field = 32;

/// The text, a character at a time. It keeps any one row from outgrowing the limit.
class JsonText {
 public:
  explicit JsonText(TextFile& file) : file_(file) {}

  bool ended() {
    if (at_ < buffer_.size()) return false;
    offset_ += std::exchange(at_, 0);
    buffer_.resize(1 << 16);
    buffer_.resize(file_.read(offset_, buffer_));
    return buffer_.empty();
  }
  char peek() const { return buffer_[at_]; }
  void advance() {
    line_ += buffer_[at_++] == '\n' ? 1 : 0;
    if (++row_bytes_ > limits::record_bytes)
      refuse("the row is over the limit of {} bytes", grouped(limits::record_bytes));
  }
  /// Returns false at the end.
  bool skip_space() {
    while (!ended() && has_part(" \t\r\n", {&buffer_[at_], 1})) advance();
    return !ended();
  }
  void skip_line(Count line) {
    while (line_ == line && !ended()) advance();
  }
  void start_row() { row_bytes_ = 0; }
  Count line() const { return line_; }
  std::size_t offset() const { return offset_ + at_; }

 private:
  TextFile& file_;
  std::string buffer_;
  std::size_t offset_ = 0;
  std::size_t at_ = 0;
  std::size_t row_bytes_ = 0;
  Count line_ = 1;
};

/// What the parser reads through. Without a text it is the end; with a line it stops after that.
struct JsonCursor {
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = char;

  char operator*() const { return text->peek(); }
  JsonCursor& operator++() {
    text->advance();
    return *this;
  }
  bool operator==(const JsonCursor& /*end*/) const {
    return text->ended() || (line > 0 && text->line() > line);
  }

  JsonText* text = nullptr;
  Count line = 0;
};

/// Parses one value, which has to end on `line` if that is not 0, and tells `events` of its parts.
template <class Events>
bool parse_json_value(JsonText& text, Count line, Events& events) {
  return nlohmann::json::sax_parse(JsonCursor{&text, line}, JsonCursor{}, &events,
                                   nlohmann::json::input_format_t::json, false);
}

/// The parser hands a number over with the decimal mark of the process's locale.
inline std::string with_point(std::string number) {
  std::ranges::replace_if(
      number,
      [](char c) {
        return !is_digit(c) && !has_part("eE+-", {&c, 1});
      },
      '.');
  return number;
}

}  // namespace batchsim
