#include <zip.h>

#include "base/text.hpp"
#include "tables/open_table.hpp"
#include "target.hpp"

namespace batchsim::fuzz {

/// The lines of the input are the parts of a workbook, which is packed here so that no checksum
/// stands between the fuzzer and them.
void try_input(std::string_view text) {
  constexpr std::array names{"xl/s.xml", "xl/styles.xml", "xl/sharedStrings.xml", "xl/workbook.xml",
                             "xl/_rels/workbook.xml.rels"};
  const std::vector<std::string_view> parts = split(text, "\n");
  if (parts.size() != names.size()) return;
  zip_source_t* const buffer = zip_source_buffer_create(nullptr, 0, 0, nullptr);
  zip_source_keep(buffer);
  zip_t* const archive = zip_open_from_source(buffer, ZIP_TRUNCATE, nullptr);
  for (std::size_t i = 0; i < names.size(); ++i) {
    const zip_int64_t index = zip_file_add(
        archive, names.at(i), zip_source_buffer(archive, parts[i].data(), parts[i].size(), 0), 0);
    zip_set_file_compression(archive, static_cast<zip_uint64_t>(index), ZIP_CM_STORE, 0);
  }
  require(zip_close(archive) == 0 && zip_source_open(buffer) == 0);
  std::string packed(text.size() + 2000, '\0');
  packed.resize(static_cast<std::size_t>(zip_source_read(buffer, packed.data(), packed.size())));
  zip_source_free(buffer);

  const std::shared_ptr<RowSource> table =
      open_table(file_with(packed), {}, [](RowSource&) { return Fit::no; });
  for (const std::unique_ptr<Rows> row = table->open(); row->next();)
    require(!row->cells().back().empty());
}

}  // namespace batchsim::fuzz
