#include "tables/formats/json.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <unordered_map>
#include <utility>

#include "model/limits.hpp"
#include "model/text.hpp"
#include "tables/spooled_rows.hpp"

namespace batchsim {
namespace {

constexpr std::size_t deepest_field = 32;
constexpr std::size_t most_fields = 10'000;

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

/// Takes the parser's events, and makes a row of each object that lies `depth` levels down.
class Flattener {
 public:
  Flattener(JsonText& text, SpooledRows& rows, std::size_t depth)
      : text_(text), rows_(rows), depth_(depth) {}

  /// Parses one value, which has to end on `line` if that is not 0. Returns any fault.
  std::string parse(Count line) {
    levels_.clear();
    fault_.clear();
    nlohmann::json::sax_parse(JsonCursor{&text_, line}, JsonCursor{}, this,
                              nlohmann::json::input_format_t::json, false);
    return fault_;
  }
  const std::vector<std::string>& names() const { return names_; }

  bool null() { return value(""); }
  bool boolean(bool truth) { return value(truth ? "true" : "false"); }
  bool number_integer(std::int64_t number) { return value(std::to_string(number)); }
  bool number_unsigned(std::uint64_t number) { return value(std::to_string(number)); }
  bool number_float(double /*rounded*/, const std::string& written) { return value(written); }
  bool string(const std::string& text) { return value(text); }
  bool binary(const nlohmann::json::binary_t& /*bytes*/) { return value(""); }
  bool start_object(std::size_t /*size*/) { return open(false); }
  bool start_array(std::size_t /*size*/) { return open(true); }
  bool end_array() { return close(); }
  bool end_object() {
    if (levels_.size() == depth_ + 1 && in_row()) {
      const bool blank = std::ranges::all_of(cells_, &std::string::empty);
      rows_.add(row_line_, cells_, blank ? "the object has no values" : "");
    }
    return close();
  }
  bool key(const std::string& name) {
    levels_.back().key = name;
    return true;
  }
  bool parse_error(std::size_t /*at*/, const std::string& /*token*/, const std::exception& error) {
    const std::string_view what = error.what();
    fault_ = "this is not valid JSON: " + printable(shorten(what.substr(what.find(": ") + 2), 160));
    return false;
  }

 private:
  struct Level {
    bool array = false;
    std::size_t index = 0;
    std::string key = {};
  };

  bool at_row() const { return levels_.size() == depth_ && (depth_ == 0 || levels_.back().array); }
  bool in_row() const {
    return levels_.size() > depth_ && (depth_ == 0 || levels_[depth_ - 1].array);
  }

  bool open(bool array) {
    if (at_row()) {
      if (array) return not_an_object();
      if (depth_ == 2 && list_.value_or(levels_[0].key) != levels_[0].key)
        refuse("both {} and {} could be the orders", quote(*list_), quote(levels_[0].key));
      if (depth_ == 2) list_ = levels_[0].key;
      for (std::string& cell : cells_) cell.clear();
      row_line_ = text_.line();
      text_.start_row();
    }
    if (levels_.size() == deepest_field)
      refuse("nesting is over the limit of {} levels", deepest_field);
    levels_.push_back({array});
    return true;
  }

  bool close() {
    levels_.pop_back();
    if (!levels_.empty()) ++levels_.back().index;
    return true;
  }

  bool value(const std::string& text) {
    if (at_row() && depth_ < 2) return not_an_object();
    if (in_row()) store(text);
    ++levels_.back().index;
    return true;
  }

  /// Of a list inside a row, such as an order's lines, only the first item makes columns.
  void store(const std::string& text) {
    name_.clear();
    for (const Level& level : std::span(levels_).subspan(depth_)) {
      if (level.array && level.index > 0) return;
      name_.append(name_.empty() ? "" : ".").append(level.array ? "0" : level.key);
    }
    const auto [column, added] = columns_.try_emplace(name_, names_.size());
    if (added) {
      if (names_.size() == most_fields)
        refuse("the fields are over the limit of {}", grouped(most_fields));
      names_.push_back(name_);
      cells_.emplace_back();
    }
    cells_[column->second] = text;
  }

  bool not_an_object() {
    fault_ = "a row has to be a JSON object";
    return false;
  }

  JsonText& text_;
  SpooledRows& rows_;
  std::size_t depth_;
  std::vector<Level> levels_;
  std::unordered_map<std::string, std::size_t> columns_;
  std::vector<std::string> names_;
  std::vector<std::string> cells_;
  std::optional<std::string> list_;
  std::string name_;
  std::string fault_;
  Count row_line_ = 0;
};

struct JsonShape {
  std::size_t depth = 0;  // Of the rows.
  bool lines = false;     // Each line is a value of its own, so a bad one spoils no other.
};

/// An object that is alone, or is too long for a row, and that has a list of objects, wraps the
/// rows.
JsonShape shape_of(TextFile& file) {
  std::string head(limits::record_bytes, '\0');
  head.resize(file.read(0, head));
  const std::size_t start = head.find_first_not_of(" \t\r\n");
  if (head[start] == '[') return {1};
  if (head[start] != '{')
    refuse("{}:1: JSON cannot start with a comment or a code fence; take that out", file.name());
  int depth = 0;
  bool has_list = false;
  char last = 0;
  std::size_t at = start;
  for (bool quoted = false; at < head.size() && (depth > 0 || at == start); ++at) {
    const char c = head[at];
    at += quoted && c == '\\' ? 1 : 0;
    quoted = quoted != (c == '"');
    if (quoted || has_part(" \t\r\n", {&c, 1})) continue;
    has_list = has_list || (depth == 2 && last == '[' && c == '{');
    depth += (c == '{' || c == '[' ? 1 : 0) - (c == '}' || c == ']' ? 1 : 0);
    last = c;
  }
  const bool alone = head.find_first_not_of(" \t\r\n", at) == std::string::npos;
  const bool called_lines = has_one_of(lower_case(file.name()), ".jsonl .ndjson");
  if (alone && has_list && !called_lines) return {2};
  return {0, head.find('\n', start) >= at || (called_lines && depth > 0)};
}

}  // namespace

std::string json_string(const std::string& text) {
  return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

bool is_json(TextFile& file) {
  std::string head(4096, '\0');
  head.resize(file.read(0, head));
  // JSON after a comment or a code fence is refused too, but for its real fault.
  while (head.starts_with("//") || head.starts_with('#') || head.starts_with("```"))
    head.erase(0, std::min(head.find('\n'), head.size() - 1) + 1);
  std::erase_if(head, [](char c) { return has_part(" \t\r\n", {&c, 1}); });
  return head.starts_with("{\"") || head.starts_with("[{") || head == "[]";
}

std::unique_ptr<RowSource> read_json(TextFile& file) {
  auto rows = std::make_unique<SpooledRows>(
      TableTraits{.name = file.name(), .headed = true, .decimal_point = true});
  const JsonShape shape = shape_of(file);
  JsonText text(file);
  Flattener flattener(text, *rows, shape.depth);
  try {
    while (text.skip_space()) {
      const Count line = text.line();
      const std::string fault = flattener.parse(shape.lines ? line : 0);
      if (fault.empty()) continue;
      if (!shape.lines) throw InputError(fault);
      rows->add(line, {}, fault);
      text.skip_line(line);
      text.start_row();
    }
  } catch (const InputError& error) {
    throw error.at(rows->traits().place(text.line()));
  }
  rows->set_header(flattener.names());
  return rows;
}

}  // namespace batchsim
