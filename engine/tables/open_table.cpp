#include "tables/open_table.hpp"

#include "base/text.hpp"
#include "tables/formats/csv.hpp"
#include "tables/formats/html.hpp"
#include "tables/formats/ical.hpp"
#include "tables/formats/json.hpp"
#include "tables/formats/memory.hpp"
#include "tables/formats/xls.hpp"
#include "tables/formats/xlsx.hpp"
#include "tables/formats/xml_sheets.hpp"
#include "tables/formats/zip.hpp"

namespace batchsim {
namespace {

/// A file, once it is out of any archive: the sheets of a workbook, or else its bytes.
struct Unpacked {
  std::string name;
  std::unique_ptr<ByteStream> bytes = {};
  std::vector<Sheet> sheets = {};
};

/// OpenDocument encrypts each part by itself, and says so in its manifest.
bool is_encrypted_document(const std::shared_ptr<ZipArchive>& archive) {
  const std::string manifest = "META-INF/manifest.xml";
  return archive->has(manifest) &&
         has_part(open_member(archive, manifest)->next(), "encryption-data");
}

Unpacked unpack(const std::string& path, const TableSettings& settings) {
  const Count most_gibibytes = settings.unpacked_gibibytes;
  std::string name = file_title(path);
  std::unique_ptr<ByteStream> bytes = without_gzip(open_bytes(path), most_gibibytes);
  for (int depth = 0; is_zip(*bytes); ++depth) {
    const auto archive = std::make_shared<ZipArchive>(std::move(bytes), most_gibibytes);
    if (is_xlsx(archive)) return {name, nullptr, read_xlsx(archive, name, most_gibibytes)};
    if (archive->has("encrypted-package") || is_encrypted_document(archive))
      refuse("the workbook has a password; save it without one");
    if (archive->has("content.xml"))
      return {name, nullptr,
              read_xml_workbook(*open_member(archive, "content.xml"), name, most_gibibytes)};
    if (depth > 0) refuse("the archive holds another archive; unpack it");
    const std::string member = archive->only_table();
    name += fmt::format("[{}]", file_title(member));
    bytes = without_gzip(open_member(archive, member), most_gibibytes);
  }
  if (is_xls(*bytes)) return {name, nullptr, read_xls(*bytes, name, settings)};
  if (is_xml_workbook(*bytes))
    return {name, nullptr, read_xml_workbook(*bytes, name, most_gibibytes)};
  return {name, std::move(bytes)};
}

const Sheet& named_sheet(const std::vector<Sheet>& sheets, const std::string& name) {
  std::vector<std::string> known;
  for (const Sheet& sheet : sheets) {
    if (lower_case(folded(trim(sheet.name))) == lower_case(folded(trim(name)))) return sheet;
    known.push_back(sheet.name);
  }
  if (!read_decimal(name)) refuse_unknown("sheet", name, known);
  const Count number =
      in_context("the sheet number", [&] { return parse_count(name, 1, std::ssize(sheets)); });
  return sheets[static_cast<std::size_t>(number - 1)];
}

/// Sheets with the same first row are parts of one table, such as its months.
bool start_alike(RowSource& one, RowSource& other) {
  const std::unique_ptr<Rows> a = one.open();
  const std::unique_ptr<Rows> b = other.open();
  return a->next() && b->next() && std::ranges::equal(a->cells(), b->cells());
}

/// Null if all are empty.
std::shared_ptr<RowSource> best_sheet(const std::string& file, std::vector<Sheet> sheets,
                                      const SheetJudge& judge, const Remedy& remedy) {
  std::erase_if(sheets, [](const Sheet& sheet) { return sheet.hidden; });
  std::shared_ptr<RowSource> best;
  auto first = sheets.begin();
  while (first != sheets.end() && !(best = first->read())) ++first;
  if (!best || first + 1 == sheets.end()) return best;

  auto chosen = first;
  std::optional<std::string> rival;
  Fit best_fit = judge(*best);
  for (auto sheet = first + 1; sheet != sheets.end(); ++sheet) {
    std::shared_ptr<RowSource> rows = sheet->read();
    const Fit fit = rows ? judge(*rows) : Fit::no;
    if (fit == best_fit &&
        (chosen != first || fit == Fit::rival || (fit == Fit::yes && start_alike(*best, *rows))))
      rival = sheet->name;
    if (fit <= best_fit) continue;
    best = std::move(rows);
    best_fit = fit;
    chosen = sheet;
    rival.reset();
  }
  if (rival) {
    Remedy question = remedy;
    for (const Sheet& sheet : sheets) question.choices.push_back({remedy.key, {sheet.name}});
    refuse(question, "{}: both the sheets {} and {} could be meant", file, quote(chosen->name),
           quote(*rival));
  }
  best->add_note({fmt::format("only the sheet {} is read, and not {} such as {}",
                              quote(chosen->name), counted(sheets.end() - first - 1, "other"),
                              quote(first[chosen == first ? 1 : 0].name)),
                  remedy});
  return best;
}

}  // namespace

std::vector<std::string> sheet_names(const std::string& path, const TableSettings& settings) {
  std::vector<std::string> names;
  if (settings.provide && !settings.provide(path).empty()) return names;
  for (const Sheet& sheet :
       in_context(file_title(path), [&] { return unpack(path, settings); }).sheets) {
    if (!sheet.hidden) names.push_back(sheet.name);
  }
  return names;
}

std::shared_ptr<RowSource> open_table(const std::string& path, const TableSettings& settings,
                                      const SheetJudge& judge) {
  if (const auto columns =
          settings.provide ? settings.provide(path) : std::span<const OrderColumn>();
      !columns.empty())
    return open_columns(columns, file_title(path));

  Unpacked file = in_context(file_title(path), [&] { return unpack(path, settings); });
  if (file.bytes) {
    auto text = std::make_unique<TextFile>(std::move(file.bytes), file.name,
                                           settings.encoding_is_a_hint
                                               ? KnownEncoding{.unless_utf8 = settings.encoding}
                                               : KnownEncoding{settings.encoding});
    if (settings.separator || !is_html(*text)) {
      if (!settings.separator && is_json(*text)) return read_json(*text, settings);
      if (is_ical(*text)) return read_ical(*text);
      if (settings.sheet) refuse("{}: a sheet is named, but this is not a workbook", file.name);
      return open_csv(std::move(text), settings.separator);
    }
    file.sheets =
        in_context(file.name, [&] { return read_html(*text, settings.unpacked_gibibytes); });
  }

  const Sheet* named =
      settings.sheet
          ? in_context(file.name, [&] { return &named_sheet(file.sheets, *settings.sheet); })
          : nullptr;
  std::shared_ptr<RowSource> rows =
      named != nullptr
          ? named->read()
          : best_sheet(file.name, std::move(file.sheets), judge, {settings.sheet_key, "NAME"});
  if (!rows)
    refuse("{}: there are no {}: the {} is empty", file.name,
           settings.sheet_key == "orders.sheet" ? "orders" : "rows",
           settings.sheet ? "sheet" : "workbook");
  return rows;
}

}  // namespace batchsim
