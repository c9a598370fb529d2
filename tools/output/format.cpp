#include "output/format.hpp"

#include <fmt/core.h>

namespace batchsim::output {

void write_records(Sink& sink, Encoding encoding, const Records& records) {
  RecordStream stream(sink, encoding);
  records([&](const Record& record) { stream.write(record); });
  stream.close();
}

void write_json(Sink& sink, const Record& head, const std::vector<List>& lists) {
  sink.write("{" + json_members(head));
  for (const List& list : lists) {
    sink.write(
        fmt::format("{}\"{}\": ", head.empty() && &list == lists.data() ? "" : ", ", list.name));
    write_records(sink, Encoding::json_array, list.records);
  }
  sink.write("}\n");
}

void write_as(Sink& sink, Format format, const std::function<Table()>& table, const List& list,
              const Record& head) {
  if (format == Format::table) write_table(sink, table());
  if (format == Format::csv) write_records(sink, Encoding::csv, list.records);
  if (format == Format::json) write_json(sink, head, {list});
}

Table table_of(const Records& records) {
  Table table;
  records([&](const Record& record) { table.add(record); });
  return table;
}

}  // namespace batchsim::output
