#include "tables/open_table.hpp"

#include "tables/formats/csv.hpp"
#include "tables/formats/json.hpp"
#include "tables/formats/xlsx.hpp"
#include "tables/formats/zip.hpp"

namespace batchsim {

std::unique_ptr<RowSource> open_table(const std::string& path, const TableSettings& settings) {
  std::string name = file_title(path);
  std::unique_ptr<ByteStream> bytes;
  std::shared_ptr<ZipArchive> workbook;
  in_context(file_title(path), [&] {
    bytes = without_gzip(open_bytes(path), settings.unpacked_gibibytes);
    for (int depth = 0; is_zip(*bytes); ++depth) {
      auto archive = std::make_shared<ZipArchive>(std::move(bytes), settings.unpacked_gibibytes);
      if (is_workbook(*archive)) {
        workbook = std::move(archive);
        return;
      }
      if (depth > 0) refuse("the archive holds another archive; unpack it");
      const std::string member = archive->only_table();
      name += fmt::format("[{}]", file_title(member));
      bytes = without_gzip(open_member(archive, member), settings.unpacked_gibibytes);
    }
    if (settings.sheet) refuse("a sheet is named, but this is no workbook");
  });
  if (workbook) return read_workbook(workbook, name, settings);
  auto text = std::make_unique<TextFile>(std::move(bytes), name, settings.encoding);
  if (!settings.separator && is_json(*text)) return read_json(*text);
  return open_csv(std::move(text), settings.separator);
}

}  // namespace batchsim
