#include "output/workbook.hpp"

#include <xlsxwriter.h>

#include <cmath>
#include <cstdio>
#include <system_error>

#include "base/error.hpp"
#include "base/text.hpp"
#include "tables/encoding.hpp"
#include "tables/formats/xml.hpp"
#include "tables/formats/zip.hpp"

namespace batchsim::output {
namespace {

/// As the clocks showed it, since a workbook knows no zones. Nothing for a year that it cannot
/// hold.
std::optional<lxw_datetime> on_the_clock(const std::string& iso) {
  constexpr std::size_t seconds_at = 17;
  if (iso.size() < seconds_at + 2 || iso[4] != '-' || iso < "1900-03") return std::nullopt;
  const auto part = [&](std::size_t at) { return std::stoi(iso.substr(at)); };
  const std::size_t end = iso.find_first_not_of("0123456789.", seconds_at);
  return lxw_datetime{part(0),  part(5),
                      part(8),  part(11),
                      part(14), to_double(parse_decimal(iso.substr(seconds_at, end - seconds_at)))};
}

/// A workbook spells a character that XML cannot hold as _xFFFF_. So text that looks like such a
/// spelling needs its underscore spelt too. The library does this only for control characters.
std::string as_cell_text(std::string_view text) {
  std::string cell;
  // The library would take such text for its own markup, and write it as it stands.
  const bool like_markup = text.starts_with("<r>") && text.ends_with("</r>");
  for (; !text.empty(); text.remove_prefix(1)) {
    if (text.starts_with("\xEF\xBF\xBE") || text.starts_with("\xEF\xBF\xBF")) {
      cell += text[2] == '\xBE' ? "_xFFFE_" : "_xFFFF_";
      text.remove_prefix(2);
    } else if (text.starts_with("_x") && text.find_first_not_of("0123456789ABCDEFabcdef", 2) == 6 &&
               text[6] == '_') {
      cell += "_x005F_";
    } else {
      cell += text[0] == '\0' ? ' ' : text[0];
    }
  }
  return like_markup ? cell + ' ' : cell;
}

struct RowCounter final : XmlHandler {
  void start(std::string_view element, const XmlAttributes& /*attributes*/) override {
    rows += element == "row" ? 1 : 0;
  }
  std::size_t rows = 0;
};

/// The library does not check its writes to temporary files. If one fails, it packs the part that
/// was cut short, and reports success. So every part is read back.
bool is_whole(const std::string& path, std::size_t rows) try {
  constexpr Count any_size = 1 << 20;
  const auto archive = std::make_shared<ZipArchive>(open_bytes(path), any_size);
  RowCounter counter;
  for (const std::string& part : archive->members())
    parse_xml(*open_member(archive, part), counter);
  return counter.rows == rows;
} catch (const InputError&) {
  return false;
}

class Workbook {
 public:
  Workbook() {
    if (!file_) throw std::system_error(errno, std::generic_category(), "cannot make a workbook");
    lxw_workbook_options options{};
    options.constant_memory = LXW_TRUE;
    book_.reset(workbook_new_opt(path().c_str(), &options));
    if (!book_) throw std::bad_alloc();
    lxw_doc_properties properties{};
    properties.created = 946'684'800;  // The same results give the same bytes.
    check(workbook_set_properties(book_.get(), &properties));
    title_ = workbook_add_format(book_.get());
    format_set_bold(title_);
    date_ = workbook_add_format(book_.get());
    format_set_num_format(date_, "yyyy-mm-dd hh:mm:ss");
  }

  void add(const List& list) {
    sheet_ = workbook_add_worksheet(book_.get(), std::string(list.name).c_str());
    if (sheet_ == nullptr) check(LXW_ERROR_CREATING_TMPFILE);
    worksheet_freeze_panes(sheet_, 1, 0);
    lxw_row_t row = 0;
    list.records([&](const Record& nested) {
      const Record record = flattened(nested);
      const auto columns = static_cast<lxw_col_t>(record.size());
      if (++row >= LXW_ROW_MAX)
        refuse("a workbook holds {} rows at most; write a .csv", grouped(LXW_ROW_MAX));
      for (lxw_col_t column = 0; row == 1 && column < columns; ++column) {
        const auto& [name, value] = record[column];
        const bool wide =
            std::holds_alternative<Moment>(value) || std::holds_alternative<std::string>(value);
        check(worksheet_set_column(
            sheet_, column, column,
            std::max(wide ? 20.0 : 11.0, static_cast<double>(name.size()) + 2), nullptr));
        check(worksheet_write_string(sheet_, 0, column, name.c_str(), title_));
      }
      for (lxw_col_t column = 0; column < columns; ++column)
        check(write(row, column, record[column].value));
    });
    rows_ += row > 0 ? row + 1 : 0;
  }

  void finish(const Writer& out) {
    if (workbook_close(book_.release()) != LXW_NO_ERROR || !is_whole(path(), rows_)) {
      throw std::runtime_error(
          "cannot write the workbook: one of its temporary files was cut short. The disk may be "
          "full, or the size of a file may be limited");
    }
    std::rewind(file_.get());
    std::string block(1 << 16, '\0');
    while (const std::size_t size = std::fread(block.data(), 1, block.size(), file_.get()))
      out({block.data(), size});
    if (std::ferror(file_.get()) != 0) check(LXW_ERROR_READING_TMPFILE);
  }

 private:
  std::string path() const { return fmt::format("/dev/fd/{}", fileno(file_.get())); }

  lxw_error write(lxw_row_t row, lxw_col_t column, const Value& value) {
    if (const auto* flag = std::get_if<bool>(&value))
      return worksheet_write_boolean(sheet_, row, column, *flag ? 1 : 0, nullptr);
    if (const auto number = number_in(value))
      return std::isfinite(*number) ? worksheet_write_number(sheet_, row, column, *number, nullptr)
                                    : LXW_NO_ERROR;
    const auto* moment = std::get_if<Moment>(&value);
    if (auto date = moment != nullptr ? on_the_clock(moment->text) : std::nullopt)
      return worksheet_write_datetime(sheet_, row, column, &*date, date_);
    const std::string text = as_cell_text(to_utf8(plain_text(value)));
    return text.empty() ? LXW_NO_ERROR
                        : worksheet_write_string(sheet_, row, column, text.c_str(), nullptr);
  }

  static void check(lxw_error error) {
    if (error == LXW_ERROR_MAX_STRING_LENGTH_EXCEEDED)
      refuse("a cell of a workbook holds 32,767 characters at most; write a .csv");
    if (error != LXW_NO_ERROR)
      throw std::runtime_error(fmt::format("cannot make a workbook: {}", lxw_strerror(error)));
  }

  // The library writes only to a path. This file has no name, so nothing is ever left behind.
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_{std::tmpfile(), std::fclose};
  std::unique_ptr<lxw_workbook, lxw_error (*)(lxw_workbook*)> book_{nullptr, workbook_close};
  std::size_t rows_ = 0;  // Added up over all the sheets.
  lxw_worksheet* sheet_ = nullptr;
  lxw_format* title_ = nullptr;
  lxw_format* date_ = nullptr;
};

}  // namespace

void write_workbook(const Writer& out, std::vector<List> sheets, const Record& summary) {
  const Record fields = flattened(summary);
  std::vector<Record> lines;
  for (const auto& [name, value] : fields) {
    const auto* list = std::get_if<NestedList>(&value);
    if (list != nullptr && !(*list)->empty()) sheets.push_back({name, records_of(**list)});
    if (list == nullptr && !std::holds_alternative<Absent>(value))
      lines.push_back({{"field", name}, {"value", value}});
  }
  if (!lines.empty()) sheets.push_back({"summary", records_of(std::move(lines))});
  Workbook book;
  for (const List& sheet : sheets) book.add(sheet);
  book.finish(out);
}

}  // namespace batchsim::output
