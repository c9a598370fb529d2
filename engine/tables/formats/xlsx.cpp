#include "tables/formats/xlsx.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <filesystem>
#include <map>
#include <utility>

#include "base/text.hpp"
#include "tables/encoding.hpp"
#include "tables/formats/cell_style.hpp"
#include "tables/formats/xml.hpp"
#include "tables/spooled_rows.hpp"

namespace batchsim {
namespace {

/// A place such as B7. What it does not name is 0.
struct CellPlace {
  std::size_t column = 0;
  Count line = 0;
};

CellPlace place_of(std::string_view name) {
  CellPlace place;
  for (; !name.empty() && is_letter(name[0]) && place.column < 1'000'000; name.remove_prefix(1))
    place.column = place.column * 26 + static_cast<std::size_t>(to_lower(name[0]) - 'a' + 1);
  place.line = static_cast<Count>(index_in(name));
  return place;
}

/// Where the parts are that one part refers to: by their ids, and by their types.
struct Relationships final : XmlHandler {
  Relationships(const std::shared_ptr<ZipArchive>& archive, const std::filesystem::path& part)
      : folder(part.parent_path()) {
    const std::string list = folder / "_rels" / (part.filename().string() + ".rels");
    if (archive->has(list)) parse_xml(*open_member(archive, list), *this);
  }

  void start(std::string_view element, const XmlAttributes& has) override {
    if (element != "Relationship") return;
    if (by_id.size() > 10 * limits::sheets) refuse("the workbook has too many parts");
    std::string target(has["Target"]);
    std::ranges::replace(target, '\\', '/');
    const std::string path = (folder / target).lexically_normal().relative_path();
    by_id[std::string(has["Id"])] = path;
    by_type[std::string(has["Type"].substr(has["Type"].rfind('/') + 1))] = path;
  }

  std::string part(const std::string& type, const std::string& usual_name) const {
    return by_type.contains(type) ? by_type.at(type) : (folder / usual_name).string();
  }

  std::filesystem::path folder;
  std::map<std::string, std::string> by_id;
  std::map<std::string, std::string> by_type;
};

std::string main_part(const std::shared_ptr<ZipArchive>& archive) {
  return Relationships(archive, "").part("officeDocument", "xl/workbook.xml");
}

struct SheetList final : XmlHandler {
  struct Item {
    std::string name;
    std::string id;
    bool hidden = false;
  };

  void start(std::string_view element, const XmlAttributes& has) override {
    if (element == "workbookPr") from_1904 = from_1904 || is_one_of(has["date1904"], "1 true");
    if (element != "sheet") return;
    if (items.size() == limits::sheets) refuse("the workbook has too many sheets");
    items.push_back({std::string(has["name"]), std::string(has["id"]),
                     has_part(lower_case(has["state"]), "hidden")});
  }

  std::vector<Item> items;
  bool from_1904 = false;
};

struct StyleList final : XmlHandler {
  void start(std::string_view element, const XmlAttributes& has) override {
    in_cells = in_cells || element == "cellXfs";
    if (element == "numFmt") styles.add_format(index_in(has["numFmtId"]), has["formatCode"]);
    if (element == "xf" && in_cells) styles.add_style(index_in(has["numFmtId"]));
  }
  void end(std::string_view element, std::string_view /*text*/) override {
    in_cells = in_cells && element != "cellXfs";
  }

  CellStyles styles;
  bool in_cells = false;
};

/// A character that XML cannot hold is written as _x000D_, and an underscore before such a text as
/// _x005F_.
std::string without_escapes(std::string_view text) {
  if (!has_part(text, "_x")) return std::string(text);
  std::string plain;
  std::u16string units;
  while (!text.empty()) {
    std::uint16_t unit = 0;
    if (text.size() >= 7 && text.starts_with("_x") && text[6] == '_' &&
        std::from_chars(&text[2], &text[6], unit, 16).ptr == &text[6]) {
      units += static_cast<char16_t>(unit);
      text.remove_prefix(7);
      continue;
    }
    plain += from_utf16(std::exchange(units, {})) + text[0];
    text.remove_prefix(1);
  }
  return plain + from_utf16(units);
}

/// Joins the runs of a rich text, without its phonetic guide.
struct RichText {
  void start(std::string_view element) { phonetic = phonetic || element == "rPh"; }
  void end(std::string_view element, std::string_view run) {
    if (element == "t" && !phonetic) text += without_escapes(run);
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

/// What the sheets of a workbook share.
struct Workbook {
  std::shared_ptr<ZipArchive> archive;
  StyleList styles;
  SharedStrings strings;
};

class SheetReader final : public XmlHandler {
 public:
  SheetReader(SpooledRows& rows, const Workbook& book) : rows_(rows), builder_(book) {}

  Count line() const { return line_; }

  void start(std::string_view element, const XmlAttributes& has) override {
    if (element == "is") value_ = {};  // Some programs write the text as a value too.
    if (element == "c") return start_cell(has);
    value_.start(element);
    if (element == "mergeCell") {
      const std::vector<std::string_view> corners = split(has["ref"], ":");
      const CellPlace top = place_of(corners.front());
      if (top.column > 0) rows_.merge(top.line, {top.column - 1, place_of(corners.back()).line});
    }
    if (element != "row") return;
    line_ = has["r"].empty() ? line_ + 1 : static_cast<Count>(index_in(has["r"]));
    column_ = 0;
  }

  void end(std::string_view element, std::string_view text) override {
    value_.end(element == "v" ? "t" : element, text);
    formula_ = formula_ || element == "f";
    if (element == "row") rows_.end_row(line_);
    if (element == "c") rows_.put(column_ - 1, cell_text());
  }

 private:
  void start_cell(const XmlAttributes& has) {
    const std::size_t named = place_of(has["r"]).column;
    column_ = named > 0 ? named : column_ + 1;
    style_ = index_in(has["s"]);
    type_ = has["t"];
    value_ = {};
    formula_ = false;
  }

  std::string cell_text() const {
    const std::string& text = value_.text;
    if (text.empty()) return formula_ && type_ != "str" ? "(a formula with no stored value)" : "";
    if (type_ == "s") return builder_.strings.at(index_in(trim(text)));
    if (type_ == "b") return text == "0" ? "FALSE" : "TRUE";
    double number = 0;
    const bool numeric =
        (type_.empty() || type_ == "n") &&
        std::from_chars(text.data(), text.data() + text.size(), number).ec == std::errc();
    return numeric ? builder_.styles.styles.text_of(number, style_, rows_.traits().serial_1970)
                   : text;
  }

  SpooledRows& rows_;
  const Workbook& builder_;
  Count line_ = 0;
  std::size_t column_ = 0;  // From 1.
  std::size_t style_ = 0;
  std::string type_;
  RichText value_;
  bool formula_ = false;
};

std::shared_ptr<RowSource> read_sheet(const Workbook& book, const std::string& part,
                                      std::shared_ptr<SpooledRows> rows) {
  SheetReader reader(*rows, book);
  try {
    parse_xml(*open_member(book.archive, part), reader);
  } catch (const InputError& error) {
    throw error.at(reader.line() > 0 ? rows->traits().place(reader.line()) : rows->traits().name);
  }
  return rows->empty() ? nullptr : std::move(rows);
}

}  // namespace

bool is_xlsx(const std::shared_ptr<ZipArchive>& archive) {
  const std::string part = main_part(archive);
  return archive->has(part) && !part.ends_with(".bin");
}

std::vector<Sheet> read_xlsx(const std::shared_ptr<ZipArchive>& archive, const std::string& name,
                             Count most_gibibytes) {
  const std::string main = main_part(archive);
  SheetList list;
  parse_xml(*open_member(archive, main), list);
  Relationships parts(archive, main);
  const auto book = std::make_shared<Workbook>();
  book->archive = archive;
  if (const std::string part = parts.part("styles", "styles.xml"); archive->has(part))
    parse_xml(*open_member(archive, part), book->styles);
  if (const std::string part = parts.part("sharedStrings", "sharedStrings.xml"); archive->has(part))
    parse_xml(*open_member(archive, part), book->strings);

  std::vector<Sheet> sheets;
  for (const SheetList::Item& item : list.items) {
    sheets.push_back({item.name, item.hidden,
                      [book, part = parts.by_id[item.id],
                       rows = sheet_rows(name, item.name, most_gibibytes, list.from_1904)] {
                        return read_sheet(*book, part, rows);
                      }});
  }
  return sheets;
}

}  // namespace batchsim
