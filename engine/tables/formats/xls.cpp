// FreeXL is not used: it drops the values of formulas, merged cells, and the time of any date whose
// style shows none.
#include "tables/formats/xls.hpp"

#include <libolecf.h>

#include <bit>
#include <deque>
#include <map>

#include "base/text.hpp"
#include "model/limits.hpp"
#include "tables/formats/cell_style.hpp"
#include "tables/formats/xls_records.hpp"
#include "tables/spooled_rows.hpp"

namespace batchsim {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view compound_file = "\xD0\xCF\x11\xE0";

enum class XlsRecord : std::uint32_t {
  formula = 0x06,
  end = 0x0A,
  date_system = 0x22,
  password = 0x2F,
  code_page = 0x42,
  sheet = 0x85,
  packed_numbers = 0xBD,
  rich_label = 0xD6,
  style = 0xE0,
  merged_cells = 0xE5,
  shared_texts = 0xFC,
  shared_label = 0xFD,
  number = 0x203,
  label = 0x204,
  truth_or_error = 0x205,
  formula_text = 0x207,
  packed_number = 0x27E,
  old_formula = 0x206,
  older_formula = 0x406,
  number_format = 0x41E,
  start = 0x809
};

/// The stream of records inside a compound file.
std::string workbook_stream(const Descriptor& file, Count most_gibibytes) {
  struct Handles {
    libolecf_file_t* file = nullptr;
    libolecf_item_t* root = nullptr;
    libolecf_item_t* stream = nullptr;
    ~Handles() {
      libolecf_item_free(&stream, nullptr);
      libolecf_item_free(&root, nullptr);
      libolecf_file_free(&file, nullptr);
    }
  } open;
  const auto check = [](bool worked) {
    if (!worked) refuse("the workbook is damaged or cut short");
  };
  check(libolecf_file_initialize(&open.file, nullptr) == 1 &&
        libolecf_file_open(open.file, fmt::format("/dev/fd/{}", file.get()).c_str(),
                           LIBOLECF_OPEN_READ, nullptr) == 1 &&
        libolecf_file_get_root_item(open.file, &open.root, nullptr) == 1);
  int items = 0;
  check(libolecf_item_get_number_of_sub_items(open.root, &items, nullptr) == 1);
  const auto find = [&](std::string_view wanted) {  // Names in such a file have no case.
    for (int i = 0; i < items; ++i) {
      std::array<std::uint8_t, 128> name{};
      libolecf_item_free(&open.stream, nullptr);
      if (libolecf_item_get_sub_item(open.root, i, &open.stream, nullptr) == 1 &&
          libolecf_item_get_utf8_name(open.stream, name.data(), name.size() - 1, nullptr) == 1 &&
          lower_case(reinterpret_cast<const char*>(name.data())) == wanted)
        return true;
    }
    return false;
  };
  if (!find("workbook") && !find("book"))
    refuse("this is an Office file with a password, or one that is no workbook");
  std::uint32_t size = 0;
  check(libolecf_item_get_size(open.stream, &size, nullptr) == 1);
  check_unpacked(size, most_gibibytes);
  std::string stream;
  for (std::array<std::uint8_t, 1 << 16> piece{}; stream.size() < size;) {
    const ssize_t got = libolecf_stream_read_buffer(
        open.stream, piece.data(), std::min(piece.size(), size - stream.size()), nullptr);
    check(got > 0);
    stream.append(piece.begin(), piece.begin() + got);
  }
  return stream;
}

/// Empty for Windows-1252, and for the numbers that name no code page of bytes.
std::string encoding_of_code_page(std::uint32_t number) {
  if (number == 10'000 || number == 32'768) return "MACINTOSH";
  if (number == 10'007) return "x-mac-cyrillic";
  if (number == 10'029) return "x-mac-centraleurroman";
  const bool western = number == 0 || number == 367 || number == 1200 || number == 1252 ||
                       number == 32'769 || number == 65'001;
  return western ? "" : fmt::format("CP{}", number);
}

/// What the sheets of a workbook share.
struct XlsBook {
  struct Item {
    std::string name;
    bool hidden = false;
    std::size_t offset = 0;
  };

  XlsBook(std::string bytes, const std::optional<std::string>& given_encoding);

  std::string stream;
  std::optional<std::string> encoding;
  bool from_1904 = false;
  CellStyles styles;
  std::vector<std::string> texts;
  std::vector<Item> sheets;
};

XlsBook::XlsBook(std::string bytes, const std::optional<std::string>& given_encoding)
    : stream(std::move(bytes)) {
  XlsRecords records(stream);
  if (XlsRecord{records.next()} != XlsRecord::start)
    refuse("this workbook is older than Excel 5; save it as .xlsx or CSV");
  if (records.whole(2) < 0x600) records.encoding = given_encoding.value_or("");
  constexpr std::uint32_t lone_sheet = 0x10;  // As some programs write, with no workbook around it.
  if (records.whole(2) == lone_sheet) sheets.push_back({"Sheet1"});
  const std::size_t length_bytes = records.encoding ? 1 : 2;
  for (XlsRecord type{}; (type = XlsRecord{records.next()}) != XlsRecord::end;) {
    if (type == XlsRecord::password) refuse("the workbook has a password; save it without one");
    if (type == XlsRecord::code_page && records.encoding && !given_encoding)
      records.encoding = encoding_of_code_page(records.whole(2));
    if (type == XlsRecord::date_system) from_1904 = records.whole(2) == 1;
    if (type == XlsRecord::style) styles.add_style(records.whole(4) >> 16);
    if (type == XlsRecord::number_format) {
      const std::size_t id = records.whole(2);
      styles.add_format(id, records.text(length_bytes));
    } else if (type == XlsRecord::sheet) {
      const std::size_t offset = records.whole(4);
      const bool hidden = (records.whole(1) & 3) != 0;
      const bool has_cells = records.whole(1) == 0;
      if (sheets.size() == limits::sheets) refuse("the workbook has too many sheets");
      if (has_cells) sheets.push_back({records.text(1), hidden, offset});
    } else if (type == XlsRecord::shared_texts) {
      records.skip(4);
      for (const std::size_t count = records.whole(4); texts.size() < count && records.goes_on();)
        texts.push_back(records.text(2));
    }
  }
  encoding = records.encoding;
}

class XlsSheetReader {
 public:
  XlsSheetReader(const XlsBook& book, SpooledRows& rows)
      : builder_(book), rows_(rows), records_(book.stream) {
    records_.encoding = book.encoding;
  }

  void read(std::size_t offset) {
    records_.seek(offset);
    int depth = 0;  // A chart is a sheet inside the sheet.
    do {
      const XlsRecord type{records_.next()};
      depth += (type == XlsRecord::start ? 1 : 0) - (type == XlsRecord::end ? 1 : 0);
      if (depth == 1) take(type);
    } while (depth > 0);

    for (auto cell = cells_.begin(); cell != cells_.end();) {
      const std::uint32_t row = cell->first.first;
      for (; cell != cells_.end() && cell->first.first == row; ++cell)
        rows_.put(cell->first.second, std::string(cell->second));
      rows_.end_row(row + 1);
    }
  }

 private:
  void take(XlsRecord type) {
    switch (type) {
      case XlsRecord::merged_cells:
        return take_merged_cells();
      case XlsRecord::formula_text:
        return keep(records_.text(2));
      case XlsRecord::number:
        return keep_number(start_cell(), &XlsRecords::real);
      case XlsRecord::packed_number:
        return keep_number(start_cell(), &XlsRecords::packed_real);
      case XlsRecord::packed_numbers:
        for (std::uint32_t style = start_cell(); records_.left() >= 6;
             style = records_.whole(2), ++place_.second)
          keep_number(style, &XlsRecords::packed_real);
        return;
      case XlsRecord::label:
      case XlsRecord::rich_label:
        start_cell();
        return keep(records_.text(2));
      case XlsRecord::shared_label:
        return take_shared_label();
      case XlsRecord::truth_or_error: {
        start_cell();
        const std::uint32_t value = records_.whole(1);
        return keep(truth_or_error(value, records_.whole(1) != 0));
      }
      case XlsRecord::formula:
      case XlsRecord::old_formula:
      case XlsRecord::older_formula:
        return take_formula();
      default:
        return;
    }
  }

  /// Returns its style.
  std::uint32_t start_cell() {
    place_.first = records_.whole(2);
    place_.second = records_.whole(2);
    return records_.whole(2);
  }

  void take_shared_label() {
    start_cell();
    const std::size_t index = records_.whole(4);
    if (index >= builder_.texts.size()) refuse("the workbook lacks a cell's text");
    cells_[place_] = builder_.texts[index];
  }

  /// Its stored value is a number, unless the top bytes are all set. A text follows in a record of
  /// its own.
  void take_formula() {
    const std::uint32_t style = start_cell();
    const double number = records_.real();
    const auto bits = std::bit_cast<std::uint64_t>(number);
    if (bits >> 48 != 0xFFFF)
      return keep(builder_.styles.text_of(number, style, rows_.traits().serial_1970));
    if (const std::uint64_t kind = bits & 0xFF; kind == 1 || kind == 2)
      keep(truth_or_error(bits >> 16 & 0xFF, kind == 2));
  }

  void take_merged_cells() {
    for (std::uint32_t count = records_.whole(2); count > 0; --count) {
      const Count first = records_.whole(2);
      const Count last = records_.whole(2);
      rows_.merge(first + 1, {records_.whole(4) & 0xFFFF, last + 1});
    }
  }

  static std::string truth_or_error(std::uint64_t value, bool error) {
    constexpr std::uint64_t not_available = 0x2A;
    if (error) return value == not_available ? "#N/A" : "#VALUE!";
    return value != 0 ? "TRUE" : "FALSE";
  }

  void keep_number(std::uint32_t style, double (XlsRecords::*read_number)()) {
    keep(builder_.styles.text_of((records_.*read_number)(), style, rows_.traits().serial_1970));
  }

  void keep(std::string text) { cells_[place_] = own_texts_.emplace_back(std::move(text)); }

  using Place = std::pair<std::uint32_t, std::uint32_t>;  // A row and a column, from 0.

  const XlsBook& builder_;
  SpooledRows& rows_;
  XlsRecords records_;
  Place place_;
  std::map<Place, std::string_view> cells_;  // Cells may come in any order.
  std::deque<std::string> own_texts_;
};

}  // namespace

bool is_xls(ByteStream& bytes) {
  return bytes.peek().starts_with(compound_file) ||
         (bytes.peek().starts_with("\x09\x08"sv) && bytes.peek().size() > 8 &&
          bytes.peek()[3] == 0);
}

std::vector<Sheet> read_xls(ByteStream& bytes, const std::string& name,
                            const TableSettings& settings) {
  const Count most_gibibytes = settings.unpacked_gibibytes;
  std::string stream;
  if (Spool spool; bytes.peek().starts_with(compound_file)) {
    stream = workbook_stream(as_file(bytes, spool), most_gibibytes);
  } else {
    while (!bytes.peek().empty()) check_unpacked((stream += bytes.next()).size(), most_gibibytes);
  }
  const auto book = std::make_shared<const XlsBook>(std::move(stream), settings.encoding);
  std::vector<Sheet> sheets;
  for (const XlsBook::Item& item : book->sheets) {
    sheets.push_back({item.name, item.hidden,
                      [book, offset = item.offset,
                       rows = sheet_rows(name, item.name, most_gibibytes, book->from_1904)] {
                        in_context(rows->traits().name,
                                   [&] { XlsSheetReader(*book, *rows).read(offset); });
                        return rows->empty() ? nullptr : rows;
                      }});
  }
  return sheets;
}

}  // namespace batchsim
