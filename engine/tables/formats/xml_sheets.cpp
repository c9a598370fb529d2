#include "tables/formats/xml_sheets.hpp"

#include <cmath>
#include <set>

#include "base/text.hpp"
#include "tables/dates.hpp"
#include "tables/formats/xml.hpp"
#include "tables/spooled_rows.hpp"

namespace batchsim {
namespace {

/// PT08H30M00S as a time of day or, from 24 hours on, in seconds.
std::string time_value_text(std::string_view value) {
  double seconds = 0;
  for (std::string_view rest = value.substr(std::min<std::size_t>(1, value.size()));
       !rest.empty();) {
    const std::size_t end = rest.find_first_of("DTHMS");
    const auto amount = read_decimal(end == 0 ? "0" : rest.substr(0, end));
    if (end == std::string_view::npos || !amount) return std::string(value);
    seconds += to_double(*amount) * (rest[end] == 'D'   ? 86'400
                                     : rest[end] == 'H' ? 3600
                                     : rest[end] == 'M' ? 60
                                                        : 1);
    rest.remove_prefix(end + 1);
  }
  if (!(seconds >= 0 && seconds < 1e12)) return std::string(value);
  const Decimal exact{std::llround(seconds * 1000), -3};
  return seconds < 86'400 ? format_date(exact).substr(11) : to_string(exact) + "s";
}

/// Excel writes a time of day, or a duration, as a date that counts from 31 December 1899.
std::string excel_time_text(const std::string& text, bool elapsed) {
  const auto date = read_date(text);
  const auto seconds = date ? seconds_since_1970(*date, DateOrder::ymd) : std::nullopt;
  if (!seconds) return text;
  double since = to_double(*seconds) + 25'568.0 * 86'400;
  if (since >= 60 * 86'400) since += 86'400;  // Excel has a 29 February 1900.
  if (since < 0 || (since >= 86'400 && !elapsed)) return text;
  const Decimal exact{std::llround(since * 1000), -3};
  return elapsed ? to_string(exact) + "s" : format_date(exact).substr(11);
}

/// The two formats differ only in their words. Excel's start with a capital.
class XmlWorkbook final : public XmlHandler {
 public:
  XmlWorkbook(std::string name, Count most_gibibytes)
      : name_(std::move(name)), most_gibibytes_(most_gibibytes) {}

  std::vector<Sheet> sheets() && { return std::move(sheets_); }

  void start(std::string_view element, const XmlAttributes& has) override {
    if (aside_ > 0 || is_one_of(element, "annotation Comment shapes frame") ||
        (in_cell_ && !in_text_ && !is_one_of(element, "p Data"))) {
      ++aside_;
    } else if (element == "style") {
      style_ = has["name"];
    } else if (element == "Style") {
      style_ = has["ID"];
    } else if (element == "NumberFormat" &&
               has_one_of(lower_case(has["Format"]), "[h] [hh] [m] [mm] [s]")) {
      elapsed_styles_.insert(style_);
    } else if (element == "table-properties" && has["display"] == "false") {
      hidden_styles_.insert(style_);
    } else if (element == "table" || element == "Worksheet") {
      start_sheet(has[element == "table" ? "name" : "Name"],
                  hidden_styles_.contains(has["style-name"]));
    } else if (element == "table-row" || element == "Row") {
      line_ = has["Index"].empty() ? line_ + lines_ : static_cast<Count>(index_in(has["Index"]));
      lines_ = static_cast<Count>(
          std::max(index_in(has["number-rows-repeated"]), 1 + index_in(has["Span"])));
      column_ = 0;
    } else if (is_one_of(element, "table-cell covered-table-cell Cell")) {
      start_cell(has);
    } else if (element == "p" || element == "Data") {
      if (std::exchange(has_paragraph_, true)) append("\n");
      in_text_ = true;
      is_date_ = has["Type"] == "DateTime";
    } else if (is_one_of(element, "s tab line-break")) {
      append(std::string(std::clamp<std::size_t>(index_in(has["c"]), 1, 1000), element == "s" ? ' '
                                                                               : element == "tab"
                                                                                   ? '\t'
                                                                                   : '\n'));
    }
  }

  void text(std::string_view piece) override {
    if (in_text_ && aside_ == 0) append(piece);
  }

  void end(std::string_view element, std::string_view text) override {
    if (aside_ > 0) {
      --aside_;
    } else if (element == "p" || element == "Data") {
      in_text_ = false;
      if (std::exchange(is_date_, false))
        cell_ = excel_time_text(cell_, elapsed_styles_.contains(cell_style_));
    } else if (!rows_) {
      return;
    } else if (is_one_of(element, "table-cell covered-table-cell Cell")) {
      for (std::size_t i = 0; i < repeats_ && !trim(cell_).empty(); ++i)
        rows_->put(column_ + i, cell_);
      column_ += std::max(repeats_, width_);
      in_cell_ = false;
    } else if (element == "table-row" || element == "Row") {
      rows_->end_row(line_, lines_);
    } else if (element == "Visible") {
      hidden_ = has_part(text, "Hidden");
    } else if (element == "table" || element == "Worksheet") {
      sheets_.push_back(finished_sheet(sheet_, hidden_, std::exchange(rows_, nullptr)));
    }
  }

 private:
  void start_sheet(std::string_view sheet, bool hidden) {
    if (sheets_.size() == limits::sheets) refuse("the workbook has too many sheets");
    sheet_ = sheet;
    hidden_ = hidden;
    rows_ = sheet_rows(name_, sheet_, most_gibibytes_);
    line_ = 0;
    lines_ = 1;
  }

  void start_cell(const XmlAttributes& has) {
    if (index_in(has["Index"]) > 0) column_ = index_in(has["Index"]) - 1;
    repeats_ = std::max<std::size_t>(1, index_in(has["number-columns-repeated"]));
    width_ = 1 + index_in(has["MergeAcross"]);
    const std::size_t height =
        std::max(index_in(has["number-rows-spanned"]), 1 + index_in(has["MergeDown"]));
    if (rows_) rows_->merge(line_, {column_, line_ + static_cast<Count>(height) - 1});

    // A value is in an attribute, and the text only shows it.
    const std::string_view type = has["value-type"];
    cell_ = type == "time" ? time_value_text(has["time-value"])
                           : std::string(has[type == "date"     ? "date-value"
                                             : type == "string" ? "string-value"
                                                                : "value"]);
    if (type.empty() && !has["formula"].empty()) cell_ = "(a formula with no stored value)";
    has_value_ = !cell_.empty();
    cell_style_ = has["StyleID"];
    has_paragraph_ = false;
    in_cell_ = true;
  }

  void append(std::string_view piece) {
    if (!in_cell_ || has_value_) return;
    if ((cell_ += piece).size() > limits::record_bytes)
      refuse("a cell is over the limit of {} bytes", grouped(limits::record_bytes));
  }

  std::string name_;
  Count most_gibibytes_;
  std::vector<Sheet> sheets_;
  std::string style_;
  std::set<std::string, std::less<>> hidden_styles_;
  std::set<std::string, std::less<>> elapsed_styles_;
  int aside_ = 0;  // The depth inside a comment or a drawing.

  std::string sheet_;
  bool hidden_ = false;
  std::shared_ptr<SpooledRows> rows_;
  Count line_ = 0;
  Count lines_ = 1;  // That the row stands for.

  std::size_t column_ = 0;
  std::size_t repeats_ = 1;
  std::size_t width_ = 1;
  std::string cell_;
  std::string cell_style_;
  bool is_date_ = false;
  bool in_cell_ = false;
  bool in_text_ = false;
  bool has_value_ = false;
  bool has_paragraph_ = false;
};

}  // namespace

bool is_xml_workbook(ByteStream& bytes) {
  std::string head = bytes.peek().substr(0, 4096);
  std::erase(head, '\0');  // The text may be UTF-16.
  const std::size_t start = head.find_first_not_of("\xEF\xBB\xBF\xFF\xFE \t\r\n");
  return start != std::string_view::npos && head[start] == '<' &&
         (has_part(head, "<office:document") ||
          (has_one_of(head, "<Workbook :Workbook") && has_part(head, "office:spreadsheet")));
}

std::vector<Sheet> read_xml_workbook(ByteStream& bytes, const std::string& name,
                                     Count most_gibibytes) {
  XmlWorkbook workbook(name, most_gibibytes);
  parse_xml(bytes, workbook);
  return std::move(workbook).sheets();
}

}  // namespace batchsim
