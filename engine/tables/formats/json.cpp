#include "tables/formats/json.hpp"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "base/text.hpp"
#include "model/limits.hpp"
#include "tables/formats/json_layout.hpp"
#include "tables/formats/json_text.hpp"
#include "tables/spooled_rows.hpp"

namespace batchsim {
namespace {

constexpr std::size_t most_fields = 10'000;

/// Takes the parser's events, and makes a row of each value that the layout's path leads to.
class Flattener {
 public:
  Flattener(JsonText& text, SpooledRows& rows, const JsonLayout& layout)
      : text_(text), rows_(rows), layout_(layout), depth_(layout.path.size()) {}

  /// Parses one value, which has to end on `line` if that is not 0. Returns any fault.
  std::string parse(Count line) {
    levels_.clear();
    row_open_ = false;
    fault_.clear();
    parse_json_value(text_, line, *this);
    return fault_;
  }

  bool found_rows() const { return found_rows_; }

  void finish() {
    for (std::size_t row = 0; row < table_.size(); ++row)
      rows_.add(static_cast<Count>(row) + 1, table_[row]);
    if (!layout_.rows_are_lists || !layout_.header.empty())
      rows_.set_header(layout_.rows_are_lists ? layout_.header : names_);
    if (!other_list_.empty()) {
      rows_.add_note({fmt::format("only the list {} is read, and not {}",
                                  quote(to_string(layout_.path)), quote(other_list_))});
    }
  }

  bool null() { return value(""); }
  bool boolean(bool truth) { return value(truth ? "true" : "false"); }
  bool number_integer(std::int64_t number) { return value(std::to_string(number)); }
  bool number_unsigned(std::uint64_t number) { return value(std::to_string(number)); }
  bool number_float(double /*rounded*/, const std::string& written) {
    return value(with_point(written));
  }
  bool string(const std::string& text) { return value(text); }
  bool binary(const nlohmann::json::binary_t& /*bytes*/) { return value(""); }
  bool start_object(std::size_t /*size*/) { return open(false); }
  bool start_array(std::size_t /*size*/) { return open(true); }
  bool end_array() { return close(); }
  bool end_object() { return close(); }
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

  bool on_path() const {
    for (std::size_t i = 0; i < depth_; ++i) {
      if (layout_.path[i] && (levels_[i].array || levels_[i].key != layout_.path[i])) return false;
    }
    return true;
  }
  bool at_row() const { return levels_.size() == depth_ && on_path(); }

  void start_row() {
    for (std::string& cell : cells_) cell.clear();
    if (layout_.keyed_by_date) set(cells_, column_called("date"), levels_.back().key);
    row_line_ = text_.line();
    text_.start_row();
  }

  bool open(bool array) {
    if (at_row()) {
      if (array != layout_.rows_are_lists && !layout_.by_column && !layout_.keyed_by_date)
        return not_an_object();
      start_row();
      row_open_ = true;
    } else if (!row_open_ && !array && levels_.size() > 1 && levels_.back().array &&
               levels_.size() >= depth_ && !on_path()) {
      other_list_ = levels_[levels_.size() - 2].key;
    }
    if (levels_.size() == deepest_json_field)
      refuse("nesting is over the limit of {} levels", deepest_json_field);
    levels_.push_back({array});
    return true;
  }

  bool close() {
    levels_.pop_back();
    if (row_open_ && levels_.size() == depth_) {
      row_open_ = false;
      found_rows_ = true;
      const bool blank = std::ranges::all_of(cells_, &std::string::empty);
      if (!layout_.by_column) rows_.add(row_line_, cells_, blank ? "the object has no values" : "");
    }
    if (!levels_.empty()) ++levels_.back().index;
    return true;
  }

  bool value(const std::string& text) {
    if (at_row()) {
      if (!layout_.lone_values) return not_an_object();
      start_row();
      set(cells_, column_called(layout_.keyed_by_date ? "name" : "date"), text);
      rows_.add(row_line_, cells_);
      found_rows_ = true;
    }
    if (!row_open_ || layout_.by_column) text_.start_row();
    if (row_open_) store(text);
    ++levels_.back().index;
    return true;
  }

  /// Where a row has a list, such as an order's lines, only the first item makes columns.
  void store(const std::string& text) {
    const Level& item = levels_[depth_];
    if (layout_.by_column) {
      const std::size_t row =
          item.array ? item.index : row_keys_.try_emplace(item.key, row_keys_.size()).first->second;
      if (row >= limits::table_lines)
        refuse("the table is over the limit of {} rows", grouped(limits::table_lines));
      table_.resize(std::max(table_.size(), row + 1));
      return set(table_[row], column_called(levels_[depth_ - 1].key), text);
    }
    if (layout_.rows_are_lists) return set(cells_, item.index, text);
    name_.clear();
    for (const Level& level : std::span(levels_).subspan(depth_)) {
      if (level.array && level.index > 0) return;
      name_.append(name_.empty() ? "" : ".").append(level.array ? "0" : level.key);
    }
    set(cells_, column_called(layout_.keyed_by_date && name_ == "0" ? "name" : name_), text);
  }

  std::size_t column_called(const std::string& name) {
    const auto [column, added] = columns_.try_emplace(name, names_.size());
    if (added) names_.push_back(name);
    return column->second;
  }

  static void set(std::vector<std::string>& cells, std::size_t column, const std::string& text) {
    if (column >= most_fields) refuse("the fields are over the limit of {}", grouped(most_fields));
    cells.resize(std::max(cells.size(), column + 1));
    cells[column] = text;
  }

  bool not_an_object() {
    fault_ = layout_.rows_are_lists ? "a row has to be a list, as the first is"
                                    : "a row has to be a JSON object";
    return false;
  }

  JsonText& text_;
  SpooledRows& rows_;
  const JsonLayout& layout_;
  std::size_t depth_;
  bool row_open_ = false;
  bool found_rows_ = false;
  std::vector<Level> levels_;
  std::unordered_map<std::string, std::size_t> columns_;
  std::vector<std::string> names_;
  std::vector<std::string> cells_;
  std::vector<std::vector<std::string>> table_;  // All of it, if it comes by column.
  std::unordered_map<std::string, std::size_t> row_keys_;
  std::string other_list_;
  std::string name_;
  std::string fault_;
  Count row_line_ = 0;
};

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
  return head.starts_with("{\"") || head.starts_with("[{") || head.starts_with("[[") ||
         (head.starts_with("[\"") && head.size() > 2 && is_digit(head[2])) || head == "[]";
}

std::unique_ptr<RowSource> read_json(TextFile& file, const TableSettings& settings) {
  auto rows = std::make_unique<SpooledRows>(
      TableTraits{.name = file.name(), .decimal_point = true, .typed = true},
      std::numeric_limits<int>::max());
  const JsonLayout layout =
      in_context(rows->traits().place(1), [&] { return find_json_layout(file, settings); });
  JsonText text(file);
  Flattener flattener(text, *rows, layout);
  std::string first_fault;
  try {
    while (text.skip_space()) {
      const Count line = text.line();
      const std::string fault = flattener.parse(layout.lines ? line : 0);
      if (fault.empty()) continue;
      if (!layout.lines) throw InputError(fault);
      rows->add(line, {}, fault);
      if (first_fault.empty()) first_fault = rows->traits().place(line) + ": " + fault;
      text.skip_line(line);
      text.start_row();
    }
  } catch (const InputError& error) {
    throw error.at(rows->traits().place(text.line()));
  }
  if (!first_fault.empty() && !flattener.found_rows()) throw InputError(first_fault);
  in_context(file.name(), [&] { flattener.finish(); });
  return rows;
}

}  // namespace batchsim
