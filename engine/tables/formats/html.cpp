#include "tables/formats/html.hpp"

#include <libxml/HTMLparser.h>

#include <cstring>
#include <deque>
#include <utility>

#include "base/decimal.hpp"
#include "base/parallel.hpp"
#include "base/text.hpp"
#include "tables/spooled_rows.hpp"

namespace batchsim {
namespace {

/// An element that is put after the page. If the parser does not get to it, or gets to it inside a
/// table, the page is cut short or the parser has stopped early. Neither shows in any other way.
constexpr std::string_view end_mark = "batchsim-end";

std::string lower_head(TextFile& file) {
  std::string head(1 << 16, '\0');
  head.resize(file.read(0, head));
  return lower_case(head);
}

/// Browsers take a reference such as &#150; for that byte of Windows-1252.
std::string without_c1_controls(std::string_view text) {
  std::string mended;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool control = text[i] == '\xC2' && i + 1 < text.size() && (text[i + 1] & 0xE0) == 0x80;
    mended += control ? to_utf8(text.substr(++i, 1)) : text.substr(i, 1);
  }
  return mended;
}

/// The page without zeros, and with the end mark after it.
class HtmlText {
 public:
  explicit HtmlText(TextFile& file) : file_(file) {}

  std::size_t read(std::span<char> buffer) {
    while (at_ == piece_.size() && !ended_) next_piece();
    const std::size_t copied = piece_.copy(buffer.data(), buffer.size(), at_);
    at_ += copied;
    return copied;
  }

 private:
  void next_piece() {
    check_stop();
    piece_.resize(limits::record_bytes);
    piece_.resize(file_.read(offset_, piece_));
    ended_ = piece_.size() < limits::record_bytes;
    offset_ += piece_.size();
    at_ = 0;
    std::erase(piece_, '\0');
    if (ended_) piece_ += fmt::format("<{0}></{0}>", end_mark);
  }

  TextFile& file_;
  std::size_t offset_ = 0;
  std::string piece_;
  std::size_t at_ = 0;
  bool ended_ = false;
};

class HtmlTables {
 public:
  HtmlTables(std::string name, Count most_gibibytes)
      : name_(std::move(name)), most_gibibytes_(most_gibibytes) {}

  struct Attributes {
    std::size_t rows = 1;
    std::size_t columns = 1;
    bool hidden = false;
  };

  void start(std::string_view element, Attributes has) {
    const auto [rows, columns, hidden] = has;
    if (element == end_mark) complete_ = open_.empty();
    // Hidden rows and cells are data all the same, as they are in a workbook.
    const bool in_a_cell = !open_.empty() && open_.back().cell && !is_one_of(element, "td th tr");
    if (unseen_ > 0 || is_one_of(element, "script style") || (hidden && in_a_cell)) {
      ++unseen_;
      return;
    }
    if (element == "table") {
      if (open_.size() == 64) refuse("the page's tables are nested too deeply");
      open_.emplace_back();
    }
    if (open_.empty()) return;
    Table& table = open_.back();
    if (is_one_of(element, "tr thead tbody tfoot")) end_row(table);
    if (is_one_of(element, "thead tbody tfoot")) table.in_foot = element == "tfoot";
    table.in_row = table.in_row || element == "tr";
    if (element == "br" || element == "p" || element == "div") text(" ");
    if (element != "td" && element != "th") return;
    std::size_t column = table.cells.size();
    while (column < table.taken_until.size() && table.taken_until[column] >= table.line) ++column;
    if (column + columns > 16'384) refuse("a cell lies beyond the last column of a sheet");
    table.cells.resize(column + columns);
    table.cell = column;
    if (rows == 1) return;
    const Count last_line = table.line + static_cast<Count>(rows) - 1;
    table.taken_until.resize(std::max(table.taken_until.size(), column + columns));
    std::fill_n(&table.taken_until[column], columns, last_line);
    table.merges.push_back({column, static_cast<Count>(rows) - 1});
  }

  /// A run of white space is one space.
  void text(std::string_view piece) {
    if (open_.empty() || unseen_ > 0 || !open_.back().cell) return;
    std::string& cell = open_.back().cells[open_.back().cell.value_or(0)];
    const bool controls = has_part(piece, "\xC2");
    const std::string mended = controls ? without_c1_controls(piece) : "";
    for (const char c : controls ? mended : piece) {
      const bool space = c == ' ' || c == '\t' || c == '\r' || c == '\n';
      if (!space || !cell.ends_with(' ')) cell += space ? ' ' : c;
    }
    if (cell.size() > limits::record_bytes)
      refuse("a cell is over the limit of {} bytes", grouped(limits::record_bytes));
  }

  void end(std::string_view element) {
    if (unseen_ > 0) {
      --unseen_;
      return;
    }
    if (open_.empty()) return;
    if (element == "td" || element == "th") open_.back().cell.reset();
    if (element == "tr" || element == "table") end_row(open_.back());
    if (element == "table") end_table();
  }

  bool is_complete() const { return complete_; }

  std::vector<Sheet> sheets() const {
    std::vector<Sheet> all;
    for (const Kept& kept : kept_)
      all.push_back(finished_sheet(fmt::format("table {}", all.size() + 1), false, kept.rows));
    return all;
  }

 private:
  struct Kept {
    std::shared_ptr<SpooledRows> rows;
    std::vector<std::string> first_row;
    Count lines = 0;
  };

  struct Row {
    std::vector<std::string> cells;
    std::vector<SpooledRows::Merge> merges;
  };

  struct Table {
    Kept* kept = nullptr;   // Once it has shown itself to be more than the layout of a cell.
    std::vector<Row> held;  // Its rows until then.
    std::vector<Row> foot;
    bool in_foot = false;
    bool in_row = false;
    Count line = 1;
    std::vector<std::string> cells;
    std::optional<std::size_t> cell;         // The one that is open.
    std::vector<Count> taken_until;          // By cells of the rows above.
    std::vector<SpooledRows::Merge> merges;  // The merges of this row, whose line counts as 0.
  };

  void end_row(Table& table) {
    if (!std::exchange(table.in_row, false) && table.cells.empty()) return;
    Row row{std::exchange(table.cells, {}), std::exchange(table.merges, {})};
    ++table.line;
    table.cell.reset();
    if (table.in_foot) return table.foot.push_back(std::move(row));
    const bool blank =
        std::ranges::all_of(row.cells, [](auto& cell) { return trim(cell).empty(); });
    if (!blank || table.kept != nullptr || !table.held.empty())
      table.held.push_back(std::move(row));
    if (is_a_grid(table)) keep_rows(table);
  }

  /// A table in a cell that has only one row, or only a few of one cell, just lays out that cell.
  bool is_a_grid(const Table& table) const {
    constexpr std::size_t most_lines_of_a_cell = 3;
    const auto wide = [](const Row& row) { return row.cells.size() > 1; };
    return table.kept != nullptr || open_.size() == 1 || table.held.size() > most_lines_of_a_cell ||
           (table.held.size() > 1 && std::ranges::any_of(table.held, wide));
  }

  void keep_rows(Table& table) {
    for (const Row& row : std::exchange(table.held, {})) {
      if (table.kept == nullptr) table.kept = &kept_for(row.cells);
      SpooledRows& rows = *table.kept->rows;
      const Count line = ++table.kept->lines;
      for (const auto [column, more] : row.merges) rows.merge(line, {column, line + more});
      rows.add(line, row.cells);
    }
  }

  /// A foot comes last, wherever it is written.
  void end_table() {
    Table& table = open_.back();
    std::ranges::move(table.foot, std::back_inserter(table.held));
    const bool in_a_cell = open_.size() > 1 && open_.rbegin()[1].cell;
    if (is_a_grid(table) || !in_a_cell) keep_rows(table);
    const std::vector<Row> layout = std::move(table.held);
    open_.pop_back();
    for (const Row& row : layout) text(" " + joined(row.cells, " ") + " ");
  }

  Kept& kept_for(const std::vector<std::string>& first_row) {
    const auto same = std::ranges::find(kept_, first_row, &Kept::first_row);
    if (same != kept_.end()) return *same;
    if (kept_.size() == limits::sheets) refuse("the page has too many tables");
    const std::string name =
        kept_.empty() ? name_ : fmt::format("{}[table {}]", name_, kept_.size() + 1);
    return kept_.emplace_back(
        Kept{std::make_shared<SpooledRows>(TableTraits{.name = name}, most_gibibytes_), first_row});
  }

  std::string name_;
  Count most_gibibytes_;
  std::vector<Table> open_;
  std::deque<Kept> kept_;
  int unseen_ = 0;  // The depth inside what is not displayed.
  bool complete_ = false;
};

struct HtmlParse {
  HtmlText source;
  HtmlTables tables;
  std::exception_ptr error = {};

  /// No exception may pass through the parser, which is C. After one, the text just ends.
  template <class Action>
  static void guard(void* data, Action action) {
    auto& self = *static_cast<HtmlParse*>(static_cast<htmlParserCtxtPtr>(data)->_private);
    try {
      if (!self.error) action(self);
    } catch (...) {
      self.error = std::current_exception();
    }
  }

  static std::string_view view(const xmlChar* text) {
    return text != nullptr ? reinterpret_cast<const char*>(text) : "";
  }

  static HtmlTables::Attributes attributes_of(const xmlChar** pairs) {
    HtmlTables::Attributes has;
    for (; pairs != nullptr && *pairs != nullptr; pairs += 2) {
      const std::string_view name = view(pairs[0]);
      const std::string_view value = trim(view(pairs[1]));
      if (const ShortDecimal span = read_short_decimal(value); span.exponent == 0) {
        if (name == "rowspan")
          has.rows = static_cast<std::size_t>(std::clamp<Count>(span.digits, 1, 65'534));
        if (name == "colspan")
          has.columns = static_cast<std::size_t>(std::clamp<Count>(span.digits, 1, 1000));
      }
      std::string style = name == "style" ? lower_case(value) : "";
      std::erase(style, ' ');
      has.hidden =
          has.hidden || name == "hidden" || has_one_of(style, "display:none visibility:hidden");
    }
    return has;
  }

  static int on_read(void* data, char* buffer, int length) {
    std::size_t got = 0;
    guard(data, [&](HtmlParse& self) {
      got = self.source.read({buffer, static_cast<std::size_t>(length)});
    });
    return static_cast<int>(got);
  }
  static void on_start(void* data, const xmlChar* name, const xmlChar** attributes) {
    guard(data, [&](HtmlParse& self) { self.tables.start(view(name), attributes_of(attributes)); });
  }
  static void on_end(void* data, const xmlChar* name) {
    guard(data, [&](HtmlParse& self) { self.tables.end(view(name)); });
  }
  static void on_text(void* data, const xmlChar* text, int length) {
    guard(data, [&](HtmlParse& self) {
      self.tables.text({reinterpret_cast<const char*>(text), static_cast<std::size_t>(length)});
    });
  }
};

}  // namespace

bool is_html(TextFile& file) {
  const std::string head = lower_head(file);
  const std::size_t start = head.find_first_not_of(" \t\r\n");
  return start != std::string::npos && head[start] == '<' && has_one_of(head, "<html <table");
}

std::vector<Sheet> read_html(TextFile& file, Count most_gibibytes) {
  [[maybe_unused]] static const bool ready = (xmlInitParser(), true);
  HtmlParse parse{HtmlText(file), {file.name(), most_gibibytes}};
  const std::unique_ptr<htmlParserCtxt, void (*)(htmlParserCtxtPtr)> parser(htmlNewParserCtxt(),
                                                                            htmlFreeParserCtxt);
  if (!parser) throw std::bad_alloc();
  parser->_private = &parse;
  *parser->sax = {};
  parser->sax->startElement = HtmlParse::on_start;
  parser->sax->endElement = HtmlParse::on_end;
  parser->sax->characters = parser->sax->ignorableWhitespace = HtmlParse::on_text;
  htmlCtxtReadIO(parser.get(), HtmlParse::on_read, nullptr, parser.get(), nullptr, "UTF-8",
                 HTML_PARSE_IGNORE_ENC | HTML_PARSE_NONET | HTML_PARSE_NOERROR |
                     HTML_PARSE_NOWARNING | int{XML_PARSE_HUGE});
  if (parse.error) std::rethrow_exception(parse.error);
  if (!parse.tables.is_complete())
    refuse("the page is damaged or cut short: a table never ends, or the parser stopped early");
  return parse.tables.sheets();
}

}  // namespace batchsim
