#include "tables/formats/xlsx.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>
#include <utility>

#include "model/text.hpp"
#include "tables/formats/xml.hpp"
#include "tables/spooled_rows.hpp"

namespace batchsim {
namespace {

constexpr std::size_t most_sheet_columns = 16'384;
constexpr std::size_t most_workbook_parts = 100'000;  // Sheets, styles and formats, each.

std::size_t index_in(std::string_view text) {
  std::size_t value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  if (!text.empty() && (error != std::errc() || end != text.end()))
    refuse("the workbook is damaged: {} is no index", quote(text));
  return value;
}

void check_parts(std::size_t parts) {
  if (parts > most_workbook_parts) refuse("the workbook has too many sheets or styles");
}

/// The list of sheets, and from the relationships where each part is.
struct Contents final : XmlHandler {
  struct Sheet {
    std::string name;
    std::string id;
    bool hidden = false;
  };

  void start(std::string_view element, const XmlAttributes& has) override {
    if (element == "workbookPr") from_1904 = from_1904 || is_one_of(has["date1904"], "1 true");
    if (element == "sheet") {
      sheets.push_back({std::string(has["name"]), std::string(has["id"]),
                        has_part(lower_case(has["state"]), "hidden")});
    }
    if (element == "Relationship") {
      const std::string target(has["Target"]);
      const std::string_view type = has["Type"].substr(has["Type"].rfind('/') + 1);
      paths[std::string(is_one_of(type, "styles sharedStrings") ? type : has["Id"])] =
          target.starts_with('/') ? target.substr(1) : "xl/" + target;
    }
    check_parts(sheets.size() + paths.size());
  }

  std::vector<Sheet> sheets;
  std::map<std::string, std::string> paths{{"styles", "xl/styles.xml"},
                                           {"sharedStrings", "xl/sharedStrings.xml"}};
  bool from_1904 = false;
};

/// How a style shows a number.
enum class Shown { number, day, day_and_time, time, elapsed };

Shown shown_by(std::string_view code) {
  std::string letters;  // Outside of quotes and brackets.
  for (std::size_t i = 0; i < code.size() && code[i] != ';'; ++i) {
    const char c = to_lower(code[i]);
    if (c == '[' && is_one_of(lower_case(code.substr(i, 3)), "[h] [hh [m] [mm [s] [ss"))
      return Shown::elapsed;
    if (c == '"' || c == '[') i = std::min(code.size(), code.find(c == '"' ? '"' : ']', i + 1));
    if (c == '\\' || c == '_' || c == '*') ++i;
    if (is_letter(c)) letters += c;
  }
  if (letters == "general" || letters == "standard") return Shown::number;
  const bool time = has_one_of(letters, "h s");
  if (has_one_of(letters, "y d")) return time ? Shown::day_and_time : Shown::day;
  if (time) return Shown::time;
  return has_part(letters, "m") ? Shown::day : Shown::number;
}

Shown shown_by_built_in(std::size_t id) {
  if (id == 22) return Shown::day_and_time;
  if (id == 46) return Shown::elapsed;
  if ((id >= 18 && id <= 21) || id == 32 || id == 33 || id == 45 || id == 47) return Shown::time;
  const bool day = (id >= 14 && id <= 17) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58);
  return day ? Shown::day : Shown::number;
}

struct Styles final : XmlHandler {
  void start(std::string_view element, const XmlAttributes& has) override {
    in_cells = in_cells || element == "cellXfs";
    if (element == "numFmt") custom.emplace(index_in(has["numFmtId"]), shown_by(has["formatCode"]));
    if (element == "xf" && in_cells) {
      const std::size_t id = index_in(has["numFmtId"]);
      shown.push_back(custom.contains(id) ? custom[id] : shown_by_built_in(id));
    }
    check_parts(custom.size() + shown.size());
  }
  void end(std::string_view element, std::string_view /*text*/) override {
    in_cells = in_cells && element != "cellXfs";
  }

  std::map<std::size_t, Shown> custom;
  std::vector<Shown> shown;
  bool in_cells = false;
};

/// Joins the runs of a rich text, without its phonetic guide.
struct RichText {
  void start(std::string_view element) { phonetic = phonetic || element == "rPh"; }
  void end(std::string_view element, std::string_view run) {
    if (element == "t" && !phonetic) text += run;
    phonetic = phonetic && element != "rPh";
    if (text.size() > limits::record_bytes)
      refuse("a cell is over the limit of {} bytes", grouped(limits::record_bytes));
  }

  std::string text;
  bool phonetic = false;
};

/// A workbook may have a string for each row, so both they and their ends are spooled.
class SharedStrings final : public XmlHandler {
 public:
  SharedStrings() { mark_end(); }

  void start(std::string_view element, const XmlAttributes& /*has*/) override {
    item_.start(element);
  }
  void end(std::string_view element, std::string_view text) override {
    item_.end(element, text);
    if (element != "si") return;
    texts_.append(std::exchange(item_.text, {}));
    mark_end();
  }

  std::string at(std::size_t index) const {
    std::array<std::size_t, 2> ends{};
    if (index >= ends_.size() / sizeof index - 1) refuse("the workbook lacks a cell's text");
    ends_.read(index * sizeof index, {reinterpret_cast<char*>(ends.data()), sizeof ends});
    std::string text(ends[1] - ends[0], '\0');
    texts_.read(ends[0], text);
    return text;
  }

 private:
  void mark_end() {
    const std::size_t end = texts_.size();
    ends_.append({reinterpret_cast<const char*>(&end), sizeof end});
  }

  RichText item_;
  Spool texts_;
  Spool ends_;
};

class SheetReader final : public XmlHandler {
 public:
  SheetReader(SpooledRows& rows, const Styles& styles, const SharedStrings& strings,
              Count most_gibibytes)
      : rows_(rows), styles_(styles), strings_(strings), most_gibibytes_(most_gibibytes) {}

  Count line() const { return line_; }

  void start(std::string_view element, const XmlAttributes& has) override {
    if (element == "c") return start_cell(has);
    value_.start(element);
    if (element != "row") return;
    const std::size_t line =
        has["r"].empty() ? static_cast<std::size_t>(line_) + 1 : index_in(has["r"]);
    if (line > limits::table_lines)
      refuse("the table is over the limit of {} rows", grouped(limits::table_lines));
    line_ = static_cast<Count>(line);
    cells_.clear();
    column_ = row_bytes_ = 0;
  }

  void end(std::string_view element, std::string_view text) override {
    value_.end(element == "v" ? "t" : element, text);
    formula_ = formula_ || element == "f";
    if (element == "row") rows_.add(line_, cells_);
    if (element != "c") return;
    std::string cell = cell_text();
    if (cell.empty()) return;
    if ((row_bytes_ += cell.size()) > limits::record_bytes)
      refuse("the row is over the limit of {} bytes", grouped(limits::record_bytes));
    check_unpacked(all_bytes_ += std::ssize(cell), most_gibibytes_);  // A string may be used often.
    cells_.resize(std::max(cells_.size(), column_));
    cells_[column_ - 1] = std::move(cell);
  }

 private:
  void start_cell(const XmlAttributes& has) {
    std::size_t named = 0;
    for (const char c : has["r"].substr(0, 4)) {
      if (is_letter(c)) named = named * 26 + static_cast<std::size_t>(to_lower(c) - 'a' + 1);
    }
    column_ = named > 0 ? named : column_ + 1;
    if (column_ > most_sheet_columns) refuse("a cell lies beyond the last column of a sheet");
    const std::size_t style = index_in(has["s"]);
    shown_ = style < styles_.shown.size() ? styles_.shown[style] : Shown::number;
    type_ = has["t"];
    value_ = {};
    formula_ = false;
  }

  std::string cell_text() const {
    const std::string& text = value_.text;
    if (text.empty()) return formula_ && type_ != "str" ? "(a formula with no stored value)" : "";
    if (type_ == "s") return strings_.at(index_in(trim(text)));
    if (type_ == "b") return text == "0" ? "FALSE" : "TRUE";
    double number = 0;
    const bool numeric =
        (type_.empty() || type_ == "n") &&
        std::from_chars(text.data(), text.data() + text.size(), number).ec == std::errc();
    return numeric ? number_text(number) : text;
  }

  std::string number_text(double days) const {
    if (shown_ == Shown::number || !(days >= 0 && days < 3e6)) return fmt::format("{}", days);
    constexpr Count day_ms = 86'400'000;
    const Count ms = std::llround(days * day_ms);
    if (shown_ == Shown::elapsed && ms >= day_ms) return to_string(Decimal{ms, -3}) + "s";
    const std::string date = format_date({ms - rows_.traits().serial_1970 * day_ms, -3});
    if (ms < day_ms) return date.substr(11);
    return shown_ == Shown::day && ms % day_ms == 0 ? date.substr(0, 10) : date;
  }

  SpooledRows& rows_;
  const Styles& styles_;
  const SharedStrings& strings_;
  Count most_gibibytes_;
  Count all_bytes_ = 0;
  std::vector<std::string> cells_;
  Count line_ = 0;
  std::size_t row_bytes_ = 0;
  std::size_t column_ = 0;  // From 1.
  std::string type_;
  Shown shown_ = Shown::number;
  RichText value_;
  bool formula_ = false;
};

/// The one that is named, by name or by number, or else all that are visible.
std::vector<Contents::Sheet> wanted_sheets(std::vector<Contents::Sheet> sheets,
                                           const std::optional<std::string>& name) {
  if (!name) {
    std::erase_if(sheets, [](const Contents::Sheet& sheet) { return sheet.hidden; });
    return sheets;
  }
  std::vector<std::string> known;
  for (const Contents::Sheet& sheet : sheets) {
    if (lower_case(folded(trim(sheet.name))) == lower_case(folded(trim(*name)))) return {sheet};
    known.push_back(sheet.name);
  }
  if (!read_decimal(*name)) refuse_unknown("sheet", *name, known);
  return {sheets[static_cast<std::size_t>(
      in_context("the sheet number", [&] { return parse_count(*name, 1, std::ssize(sheets)); }) -
      1)]};
}

}  // namespace

bool is_workbook(const ZipArchive& archive) { return archive.has("xl/workbook.xml"); }

std::unique_ptr<RowSource> read_workbook(const std::shared_ptr<ZipArchive>& archive,
                                         const std::string& name, const TableSettings& settings) {
  Contents contents;
  Styles styles;
  SharedStrings strings;
  const auto parse = [&](const std::string& part, XmlHandler& handler) {
    parse_xml(*open_member(archive, part), handler);
  };
  const std::vector<Contents::Sheet> sheets = in_context(name, [&] {
    parse("xl/workbook.xml", contents);
    parse("xl/_rels/workbook.xml.rels", contents);
    if (const std::string& part = contents.paths["styles"]; archive->has(part)) parse(part, styles);
    if (const std::string& part = contents.paths["sharedStrings"]; archive->has(part))
      parse(part, strings);
    return wanted_sheets(contents.sheets, settings.sheet);
  });
  for (auto sheet = sheets.begin(); sheet != sheets.end(); ++sheet) {
    auto rows = std::make_unique<SpooledRows>(
        TableTraits{.name = fmt::format("{}[{}]", name, printable(shorten(sheet->name, 40))),
                    .decimal_point = true,
                    .serial_1970 = contents.from_1904 ? 24'107 : 25'569});
    SheetReader reader(*rows, styles, strings, settings.unpacked_gibibytes);
    try {
      parse(contents.paths[sheet->id], reader);
    } catch (const InputError& error) {
      throw error.at(reader.line() > 0 ? rows->traits().place(reader.line()) : name);
    }
    if (rows->empty()) continue;
    if (sheet + 1 != sheets.end()) {
      rows->add_note(
          {fmt::format("only the sheet {} is read, and not {} such as {}", quote(sheet->name),
                       counted(sheets.end() - sheet - 1, "other"), quote(sheet[1].name)),
           {"orders.sheet", "NAME"}});
    }
    return rows;
  }
  refuse("{}: there are no orders: the {} is empty", name, settings.sheet ? "sheet" : "workbook");
}

}  // namespace batchsim
